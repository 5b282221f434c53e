"""The patterns for what has a shape in an order: threads, lengths, quantities and grades.

They are written for re.VERBOSE, and meet text in lower case with single spaces. The first shape
that fits wins, so what could be mistaken for a size or an alloy comes before those. Every repeat
is bounded or possessive, so the time taken grows in step with the text.
"""

from typing import NamedTuple

from generator.orders.words.vocabulary import NUMBER_WORDS, Role, Topic


class Shape(NamedTuple):
    """One kind of token."""

    role: Role | Topic
    examples: str  # parted by semicolons; a test reads each of them
    pattern: str


_FRACTION = r"\d{1,2}/\d{1,2}(?![\d/])"
_DECIMAL = r"\d{0,4}\.\d{1,5}(?!\d)"
_INCH_FRACTION = rf"(?:\d[ .\"-]|1[ ]-[ ])?{_FRACTION}"  # 3/4, 1 1/4, 1-1/4 or 1.1/4
_SCREW_NUMBER = r"(?:\#[ ]?|no\.?[ ]?)\d{1,2}"
_METRIC_DIAMETER = r"(?:[1-4][.,][256](?!\d)|\d{1,3})"

# `in` is a unit in `2 in long`, but not in `M12 x 50 in 2205`.
_INCHES = r"""(?:[ ]?"|[ -]?inch(?:es)?|in\b\.?
    |[ ]in\b(?:\.|(?![ ]\w)|(?=[ ](?:x|l\b|long|lg|dia|un|hex|heavy|bolt|stud|screw|cap
        |socket))))"""
_METRES = r"(?:[ ]|(?<=[0-35]))m\b(?!\^|[ ]?\d{1,2}\b)"  # 8M is a grade of nuts
# After a number of 30 or more, as in `Nitronic 60 FT`, FT stands for a full thread.
_FEET = r"(?:(?<![3-9]\d)(?<!\d{3})[ ]?ft\b(?![ .-]?lb)|[ ]?(?:feet|foot|'))"
_UNIT = rf"(?:{_INCHES}|[ ]?(?:mm|cm|met(?:er|re)s?\b)|{_FEET}|{_METRES})"
MEASURE = rf"(?>(?:1?\d[ .-])?{_FRACTION}|{_DECIMAL}|\d,\d(?=\"|[ ]?mm)|\d{{1,4}}){_UNIT}?"
_LONG = r"(?:long|lg|lng|length|oal|lang|(?<=in[ ])l)\b\.?"

# A number ends here: only such letters touch it as in 13UNC, 3/4-10X3 or 1.25P.
_ENDS = r"(?=$|[\W_]|x(?![a-ln-z])|un|n[cf]|tpi|lg|long|[lr]h\b|p\b)(?!\.\d|/\d\d?\b)"

_PIECES = r"""(?:pcs?|pces?|pieces?|off|nos|sets?(?![ ]?screw)|units?|pzs?|pezzi|piezas
    |stk|stück|stck|st(?=\.?$|\.?,))\b\.?"""
# 50, 50.00, or 1,000 with any mark between its thousands
_COUNT = r"(?:\d{1,3}(?:[,.']\d{3}|[ ]0\d\d)(?![\d/-])|\d{1,6}(?:\.00?)?)(?![\d/])"
# Threads an inch, unless the number goes on as a quantity or a length.
_TPI = rf"(?:4[ -]1/2|4\.5|11\.5|\d{{1,2}}){_ENDS}(?![ ]?(?:{_PIECES}|ea\b|\"|mm))(?!-\d/)"
_SERIES_AHEAD = r"(?=[ -]?(?:x|un|n[cf]\b|tpi))"
_DEGREES_AHEAD = r"\d{2,4}[ ]?(?:°|deg|[fc]\b)"
_NUMBER_SIGN = r"(?:[ ]?(?:no\b\.?|nr\b\.?|number|\#))"
_BEFORE_A_REFERENCE = (
    rf"(?:{_NUMBER_SIGN}|(?=[: ]{{1,2}}(?:[a-z]{{1,3}}-?\d{{4}}|\d{{5}}|\d\d++-\d{{3}})))"
)
_SPELT = rf"(?:{'|'.join(NUMBER_WORDS)})\b"

# A diameter with its pitch. Each alternative has the two as its only groups.
THREAD = rf"""
    (m[ ]?{_METRIC_DIAMETER})[ ]?[x*-][ ]?p?                                 # M12x1,25
        (\d(?:\.\d{{1,2}}|,\d{{1,2}}(?![ ]?{_PIECES}))?){_ENDS}
        (?![ ]?(?:\"|m\b|met|{_PIECES})|[ -]\d/)
  | ((?:{_INCH_FRACTION}|\d?\.\d{{2,4}}|1\.[05]|0,\d{{1,4}}|{_SCREW_NUMBER}){_INCHES}?)
        [ ]?-[ ]?({_TPI}|\d\d(?=s\b))(?:'?s\b)?                              # 1/2"-13, .375-16s
  | (\d{_INCHES})[ ]?-[ ]?({_TPI})                                           # 1"-8
  | ({_INCH_FRACTION}{_INCHES}?|{_SCREW_NUMBER})[ /]({_TPI}){_SERIES_AHEAD}  # 1/2 13 UNC
  | (1[0-2]|\d)[ ]?-[ ]?({_TPI}){_SERIES_AHEAD}                              # 2-12 UN
  | ([1-4])-(8|4\.5|4[ -]1/2|(?<=1-)1[24]|(?<=[34]-)4){_ENDS}(?!-\d\d)       # 1-8
  | (1[02]|[0-8])-(2[48]|3[26]|4[048]|56|64|72|80){_ENDS}(?!-\d\d)           # 10-32
"""

# What follows a word such as `P/N` is its reference, unless it is a size, a count or a temperature.
_REFERENCE = rf"""[:\# -]{{0,3}}
    (?!{THREAD}|{_FRACTION}|m\d\d?(?:\b|x)|{_COUNT}[ ]?(?:{_PIECES}|ea\b|x)|{_DEGREES_AHEAD})
    [a-z-]{{0,8}}\d(?:[\w/-]|\.\w){{0,30}}"""

_MARKS_AND_ANSWERS = [
    Shape(Role.COMMA, ",", "[,)]"),
    Shape(Role.DESCRIPTIVE, "f/t", r"f/t\b|(?<=\d)p\b"),  # a full thread, and the P of 1.25P
    Shape(Role.COMMA, "", r"(?<=\d)(?:-|\.\.\.)(?=m\d)"),  # in the range M6-M12
    Shape(Role.AMOUNT, "", r"(?<=[;\t])\d,\d\d?(?=[;\t]|$)"),  # a cell with a decimal comma
    Shape(Role.SEMICOLON, "", ";"),
    Shape(Role.COLON, ":", ":"),
    Shape(Role.CELL, "|", r"[\t|]"),
    Shape(Role.ALLOY_ANSWER, "[alloy: 17-4 ph h900]", r"\[alloy:[^\[\]]{1,400}\]"),
    Shape(Role.THREAD_ANSWER, "[thread: 1 1/4-7]", r"\[thread:[^\[\]]{1,40}\]"),
]

_REFERENCES_AND_OTHER_MEASURES = [
    Shape(  # what stands in a text for a thing that its file does not give us
        Role.UNKNOWN,
        "[not read: 2205.png]; [file: 330.pdf]; [struck out]",
        r"\[(?:(?:not[ ]read|file):[^\[\]]{1,400}|struck[ ]out)\]",
    ),
    Shape(  # figures that must not be taken apart into a size, an alloy or a quantity
        Role.UNKNOWN,
        "jo@example.com; $2205; 1,776.00; 3/4/27; 2027-03-04; 10:24; 10%; 555-010-2205",
        r"""[\w.+-]{1,64}+@[\w.-]++
        | [$€£][ ]?\.?\d[\d,.]{0,12}(?<![,.]) | \d{1,3}(?:,\d{3}){1,2}\.\d\d\b(?![ ]?(?:ea|pc))
        | \d\d?/\d\d?/(?:\d{4}|\d\d)\b(?![ ]?(?:x|un)) | \d\d?\.\d\d?\.\d{2,4}\b
        | \d{4}-\d\d-\d\d\b | \d\d?-\d\d?-20\d\d\b | \d\d?:\d\d\b(?!/)
        | \d{1,4}(?:\.\d\d?)?[ ]?% | (?:\(\d{3}\)[ ]?|\d{3}[.-])\d{3}[.-]\d{4}\b""",
    ),
    Shape(
        Role.PART,
        "p/n hb-2205-04; part no. 718; part 19-4402",
        rf"""(?:(?:p/n|pn|sku|nsn)\b\.?{_NUMBER_SIGN}? | part{_BEFORE_A_REFERENCE}){_REFERENCE}""",
    ),
    Shape(
        Role.ITEM_NUMBER,
        "item 2; lines 1-4; pos. 10",
        rf"""(?:items?|lines?|ln|pos|position)\b\.?{_NUMBER_SIGN}?[ ]?
            (?!1[3578]-[4578])0{{0,4}}(?:[12]\d0|\d\d?)  # not the alloy of `all items 2205`
            (?![\d/]|-\d\d|-\d/|\.\d|[ ]?{_PIECES})(?:-\d\b)?""",
    ),
    Shape(  # a measure of the bolt that is neither its diameter nor its length
        Role.DESCRIPTIVE,
        '1" thread length; 3/4 af; thread length 2',
        rf"""{MEASURE}[ ]?(?:(?:of[ ])?(?:thread|thd)[ ](?:length|len|lg)|of[ ]thread|a/?f
            |across[ ]flats|o\.?d|i\.?d|drive|wrench|head|clearance[ ]holes?)\b
        | with[ ](?:an?[ ])?{MEASURE}[ ]hex[ ]heads?\b
        | (?:thread|thd)[ ]length[: ]{{1,2}}{MEASURE}""",
    ),
    Shape(  # a measure of something else
        Role.UNKNOWN, '1/2" thick', rf"{MEASURE}[ ]?(?:thick|thk|grip|plate|deep|holes?)\b"
    ),
]

_TERMS = [
    Shape(
        Topic.TEMPERATURE,
        "1,200 °f; 650c; -320 deg f; 400 degrees; -20 to 100 °f",
        rf"""(?:-?\d{{1,4}}[ ]?(?:to|-)[ ]?\+?(?={_DEGREES_AHEAD}))?
        (?:-|minus[ ])?\d{{1,4}}(?:,\d{{3}})?
        (?: [ ]?(?:°|deg(?:rees?)?\b\.?|deg(?=[fc]\b))(?:[ ]?(?:f|c|fahrenheit|celsius)\b)?
          | [ ]?(?:fahrenheit|celsius)\b
          # A bare letter is a scale, but not in `40 c/w nuts` or `40 c 276`.
          | (?<=\d\d)[ ]?[fck]\b(?![/.-]\w|[ ]\d{{2,3}}\b(?![ ]?(?:pc|ea))|[ ]of\b))""",
    ),
    Shape(
        Topic.STRENGTH,
        "130 ksi; 3,000 psi; 50 ft-lb; hrc 35",
        r"""\d[\d,.]{0,8}[ ]?k?(?:ksi|psig?|mpa|n/mm2?|hrc|hrb|hbw?|kn|lbf|barg?(?![ ]stock)|nm|n-m
            |(?:ft|in)[ .-]?lb[sf]?)\b(?!-\d) | hrc[ ]?\d\d""",
    ),
    Shape(
        Topic.FLANGE,
        '4" 150#; class 300; 6" pipe; dn100',
        rf"""(?:{MEASURE}[ -]{{1,3}})?(?:(?:150|300|400|600|900|1500|2500)[ ]?(?:\#|lbs?\b)
            |(?:class|cl|ansi)\.?[ ]?(?:150|300|600|900|1500|2500)\b)
        | (?:\d\d?|{_FRACTION}){_INCHES}[ ](?:flanges?|pipe)\b(?![ ](?:head|bolt|screw))
        | (?:dn|pn|nps)[ ]?\d{{1,3}}\b(?!-)""",
    ),
    Shape(
        Topic.PIPE_THREAD,
        "3/4 npt; 1/2-14 nptf; g1/2",
        rf"""{MEASURE}(?:[ ]?-[ ]?[\d.]{{2,4}})?[ -]?(?:[mf]?npt|nps|bsp)[a-z]?\b
        | (?:g|rc?)[ ]?{_FRACTION}""",
    ),
    Shape(
        Topic.LONG,
        """eight inches; a foot; x 1'-2\"""",
        r"""(?:six|seven|eight|nine|ten|twelve)[ -]inch(?:es)?\b | (?:a|one|two)[ -]f[eo]{2}t\b
        | (?:x[ ]?)?[1-9]\d?'[ -]{0,3}\d\d?(?:\"|\b(?![ ]?[a-z/]))""",
    ),
    Shape(Topic.THREAD_FORM, "tr20x4", r"tr[ ]?\d{1,3}[ ]?x[ ]?\d\b | (?<=\d[ ])acme\b"),
]

_STANDARDS_AND_MATERIALS = [
    Shape(  # a standard for a product's shape or its papers, and a thread's class of fit
        Role.DESCRIPTIVE,
        "din en iso 4017; b18.2.1; mr0175; class 2a; 6g; 3.1",
        r"""(?:(?:din|iso|en|bs|jis|ifi|uni)[ -]?){1,3}\d{2,5}(?!\d|\.\d)(?:-\d\b(?!/))?
        | b[ ]?(?:1|16|18)\.\d{1,2}(?:\.\d{1,2}){0,2}m?\b | mr[ -]?01\d\d\b
        | (?:(?:class|cl)\.?[ ]?)?[123][ab](?:\b|(?=x)) | (?:[456][gh]){1,2}(?:\b|(?=x))
        | (?:type[ ])?[23]\.[12]\b(?![/\"]|[ ]?(?:x|mm|in))""",
    ),
    Shape(  # not F316, which is a grade, nor the article of `a 330 bolt`
        Role.STANDARD,
        "astm a193; sa-193; b 637; a276-17; ams 5643; qq-n-286",
        r"""ams[ -]?\d{4}[a-z]?\b | qq-?[a-z]-\d{3}[a-z]?\b
        | (?:(?:astm|asme)[ -]?s?[abf][ -]?|s?[ab]-?|s?f-?(?!3\d\d\b)|(?:sa|s?b|f)[ ]
            |a[ ](?=19[34]|276|453|479|564))\d{3,4}m?(?:-[012]\d[a-z]?\b)?(?:\b|(?=b\d|gr))""",
    ),
    Shape(  # not the start of `type 17-4` or `grade b 8`
        Role.GRADE,
        "cl.2; gr 2h; class 10.9; cond a; h-1150m; cw1; 8.8; api 6a",
        r"""(?:grade|gr|class|cl|type|level|condition|cond)[ .:-]{0,2}
            (?:\d\d?(?:\.\d)?[a-z]{0,2}(?![\w/]|\.\d|-\d\b|-\d\d?ph|-\d/|-\d\d\b)
            |(?<=[ .-])(?:[a-hj-vyz]|i{1,3})\b(?![ -]?\d{2,4}\b(?!/)|[ -]?\d[a-z]))
        | h[ -]?\d{3,4}(?:-?[dm])?\b | cw[12]\b | api[ -]?(?:6a|20[ef])[a-z]{0,3}\b
        | (?:[458]\.[68]|1[02]\.9)\b(?![\"/]|[ ]?(?:mm|in))""",
    ),
    Shape(
        Role.NAME,
        "alloy 20; 1.4462; 3.7035; 17-4ph; 18/8; x2crnimo17-12-2",
        r"""alloy[ -]?\d\d(?![\w/]|-\d) | [123][.,]4\d{3}\b(?!-\d\d?\b) | 3\.7\d{3}\b
        | 1[3578](?:[/-][4578]|[ .]4(?=[ ]?ph))(?:[ -]?ph|\b(?![/\"]|\.\d)|(?=h\d|ss))
        | (?:x\d{1,2}|\d\d|ni)(?:cr|ni|mo|cu)[a-z]{0,12}\d[\da-z-]{0,12}""",
    ),
]

_COUNTS_AND_SIZES = [
    Shape(  # with `x`, only where a size or a word follows: `4 x 1/2-13`, but not `1 x 4`
        Role.QUANTITY,
        "qty: 50; 1,000 pcs; 1'200 pcs; 50 qty; (4x); 25 of each; 50ea; 25.000 ea; 2 dozen",
        rf"""(?:qty|quantity|qnty|menge|anzahl)\b[.:= \t-]{{0,4}}(?:of[ ])?{_COUNT}
            (?:[ ]?(?:{_PIECES}|ea\b\.?))?
        | qty{_COUNT} | {_COUNT}[ -]?{_PIECES} | {_COUNT}[ ]?qty\b(?![.:= ]{{0,3}}\d++(?!/))
        | \(\d{{1,5}}x\) | \d{{1,5}}[ ]of[ ]each\b | {_COUNT}ea\b\.? | \d{{1,3}}[,']\d{{3}}(?=[ ])
        | \d{{1,6}}\.000[ ]ea\b | \d{{1,3}}[ ]doz(?:en)?\b
        | \d{{1,5}}[ ]?x(?=[ ]?(?:{THREAD}|m[ ]?\d|\#\d|{_INCH_FRACTION}{_INCHES}?[ ]?(?:x|un)))
        | \d{{1,5}}x(?=[ ]|$)(?![ ]\d\d?(?:[ ]|$)) | \d{{1,2}}[ ]x(?=[ ][a-z])""",
    ),
    Shape(Role.PITCH, "1 1/4-7; m12x1,25; .375-16; #10-32; 1-8", THREAD),
    Shape(Role.BAD_SIZE, "1 and 1/4", rf"\d[ ](?:and|&)[ ]{_FRACTION}(?![ ]?-)"),
    Shape(  # #10 is a diameter only before a length, a series or a product
        Role.DIAMETER,
        "m16; m 2,5",
        rf"""m[ -]?{_METRIC_DIAMETER}(?:{_ENDS}|(?=/))
        | {_SCREW_NUMBER}(?=[ ]?x[ ]?[\d.]|[ ](?:un|[a-z ]{{0,20}}(?:screw|wash|nut)))""",
    ),
    Shape(  # the diameter of `half inch bolts`, but not `two and a half inch` or `half inch long`
        Role.AMOUNT,
        "",
        r"""(?<!and[ ])(?<!and[ ]a[ ])(?<!-)(?:half|three[ ]quarter|(?<!three[ ])quarter)[ -]inch
            (?=[ ](?:by|x|coarse|fine|hex|bolts?|studs?|dia|diameter|ones)\b)""",
    ),
    Shape(  # not the twelve of `twelve point`
        Role.NUMBER,
        "twenty-four; two dozen; a dozen",
        rf"""(?:(?:{_SPELT}(?:(?<=ty)[ -]{_SPELT})?|a(?=[ ]dozen))(?:[ ]dozen)?)\b
            (?![ -](?:point|pt|inch(?:es)?|and[ ]a|quarter|hundred|thousand|one)\b)""",
    ),
    Shape(Role.ITEM_NUMBER, "#2", r"\#[ ]?\d\d?\b"),
    Shape(  # also the 8 of 8UN
        Role.PITCH,
        "13 tpi; 8 thread; 1.5 mm pitch; pitch: 1,25; un-8",
        r"""(?:x[ ]?)?\d\d?(?:\.5)?[ -]?(?:tpi|threads?[ ](?:per|an|to[ ]the)[ ]inch|thds?/in
            |threads?\b(?![ ]len))\b
        | (?:x[ ]?)?\d\d?(?:\.\d\d?)?(?:[ ]?mm)?[ -]?pitch\b(?![ :=]{1,3}\d(?:[.,]\d|\b(?![/\d])))
        | (?:pitch|tpi|p(?=[ ]?=|\d\.))[ :=]{0,3}\d\d?(?:[.,]\d\d?)?(?![\d/]|-\d)(?:[ ]?mm)?
        | (?:x[ ]?)?(?:8|12|16)[ -]?(?=un\b|unx) | un-?8\b""",
    ),
    Shape(  # also the end of M12-50, but not of `studs x 1/2-13` or `x 50 pcs`
        Role.BY,
        'x 3-1/2" lg; x60; by 2; x 40l',
        rf"""(?:x|\*|by[ ]|(?<=m\d)[/-]|(?<=m\d\d)[/-])[ ]?{MEASURE}(?:{_ENDS}|l\b)
            (?!-\d\d?\b(?![/-])|[ ]?{_PIECES})(?:[ ]?{_LONG})?""",
    ),
    Shape(
        Role.LENGTH,
        '2 inches long; 50 lg; length: 2; l=200; @ 4"',
        rf"""{MEASURE}[ -]?(?:in[ ])?{_LONG}(?![ :=]{{1,3}}{MEASURE}(?:$|[,;]))
        | (?:lengths?|länge|len|lg|oal|l(?=[ ]?[=:]))\b[ .:=]{{0,3}}(?:(?:of|is)[ ])?
            {MEASURE}{_ENDS}
        | (?:@[ ]?|at[ ])(?:[2-9]|1\d)(?:[ -]{_FRACTION})?{_INCHES}(?![ ]?(?:-|x|dia))""",
    ),
    Shape(
        Role.AMOUNT,
        '1-1/4; 2.5; 4"; 12mm',
        rf"(?>{_INCH_FRACTION}|{_DECIMAL}){_UNIT}?{_ENDS} | \d{{1,4}}{_UNIT}{_ENDS}",
    ),
    Shape(  # not the start of a code such as 88-1412
        Role.NUMBER,
        "2205",
        rf"\d{{1,6}}{_ENDS}(?!-(?:\d++(?![/\d])|[a-z]{{1,3}}\b)) | \d{{3,6}}(?=/)",
    ),
]

_WORDS_AND_THE_REST = [
    # The flat or lock washer of `FW 1/2`, but not the `FW:` of a forwarded email.
    Shape(Role.UNTIGHTENED, "", rf"[fl]w(?=[ ]{_FRACTION}(?![ ]?[-x]))"),
    Shape(
        Role.UNKNOWN,
        "u.n.f.; c/w; &; nitronic; don't",
        r"""(?:un[rj]?[cf]?|n[cf])(?=x[ ]?[\d.]|-?[123][ab])  # the series of 13UNCx2
        | x(?=m?\d)(?!\d{3})
        | [a-z](?:\.[a-z]\b){1,3}\.? | [cw]/[ow]?(?![a-z]) | [ns]/[as]\b | l/h\b | q&t | [&+]
        | [^\W\d_]{4,}+(?!\d)(?:'[a-z]{1,2}\b)?               # also the word of Nitronic-60
        | [a-z]{3,12}(?=\d\d?/\d)                             # the word of HHCS1/2-13
        | [^\W\d_]++(?!\d|-\d++(?!/))(?:'[a-z]{1,2}\b)?       # but not the C of C-276""",
    ),
    Shape(  # it ends before a hyphen that a size or a word follows
        Role.CODE,
        "c-276; 316l; hb-0500-200",
        r"[^\W_]++(?:(?:-(?!\d\d?/|m\d\d?x|[a-z]{4})|(?<=\d)\.(?=\d))[^\W_]++){0,12}",
    ),
    Shape(Role.STOP, ".; ?", r"(?:(?<!\b[a-z])\.|[!?])(?=[ ]|$)"),
    Shape(Role.COMMA, "(; /", r"[(/]|(?<=[ ])-(?=[ ])"),
    Shape(Role.UNKNOWN, "~; ≠", r"""[^\s.'\"*=\#\[\]^•·-]"""),  # any sign but plain punctuation
]

SHAPES = [
    *_MARKS_AND_ANSWERS,
    *_REFERENCES_AND_OTHER_MEASURES,
    *_TERMS,
    *_STANDARDS_AND_MATERIALS,
    *_COUNTS_AND_SIZES,
    *_WORDS_AND_THE_REST,
]
