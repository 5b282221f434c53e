"""The words of a parts list, each under the part that it plays in an item.

Phrases are parted by commas. Case, hyphens and full stops do not count, and the longest phrase
wins, so `lock washer` is a washer while `lock nut` is asked about. The names of a project's own
alloys are not here: they come from its definitions, and win over any phrase of these lists.
"""

from enum import Enum, auto


class Role(Enum):
    """The part that a token plays."""

    # Sizes and counts.
    DIAMETER = auto()  # M12, #10, or the 1/2 of 1/2-13
    PITCH = auto()  # the 13 of 1/2-13, or 13 TPI
    SERIES = auto()  # UNC, or fine thread
    BY = auto()  # x 2, which is a length or a pitch
    LENGTH = auto()
    BAD_SIZE = auto()  # stands where a size should, and is none
    AMOUNT = auto()  # a fraction, a decimal or a measure, until it is placed
    NUMBER = auto()  # a whole number, until it is placed
    QUANTITY = auto()
    EACH = auto()
    ITEM_NUMBER = auto()  # the customer's own, as in `line 10`
    PART = auto()  # a part number
    # Materials.
    NAME = auto()  # says which alloy: Nitronic, 2205, brass
    GRADE = auto()  # narrows an alloy down: H900, class 2, super
    TREATMENT = auto()  # annealed
    FAMILY = auto()  # stainless
    STANDARD = auto()  # A193
    CODE = auto()  # letters and digits that we do not know, and that could be a grade
    MATERIAL_LABEL = auto()  # announces a material
    NUT_ALLOY = auto()  # any of those, where it is said of a bolt's nuts or washers
    # Products.
    BOLT = auto()
    NUT = auto()
    UNTIGHTENED = auto()  # a washer, or another part that takes no torque
    DESCRIPTIVE = auto()  # belongs to a fastener's description, and changes no torque: hex, heavy
    TERM = auto()  # calls for a question or a note, as its Topic says
    # Answers in brackets.
    ALLOY_ANSWER = auto()
    THREAD_ANSWER = auto()
    # What parts the words.
    COMMA = auto()
    CELL = auto()
    SEMICOLON = auto()
    COLON = auto()
    STOP = auto()
    AND = auto()
    WITH = auto()
    # What has no place in an item.
    UNKNOWN = auto()


SIZES = {Role.DIAMETER, Role.BAD_SIZE}
LENGTHS = {Role.BY, Role.LENGTH}
SIZE_PARTS = {Role.DIAMETER, Role.PITCH, Role.SERIES, *LENGTHS}
MATERIALS = {Role.NAME, Role.GRADE, Role.TREATMENT, Role.FAMILY, Role.STANDARD, Role.CODE}
FITTINGS = {Role.NUT, Role.UNTIGHTENED}
PRODUCTS = {Role.BOLT, *FITTINGS}
ANSWERS = {Role.ALLOY_ANSWER, Role.THREAD_ANSWER}
PAUSES = {Role.COMMA, Role.CELL, Role.COLON, Role.SEMICOLON, Role.STOP}
SEPARATORS = {Role.AND, *PAUSES}


class Topic(Enum):
    """What a term of an item is about. questions.py has the question or the note for each."""

    # What the sheets exclude.
    FLANGE = "flange"
    TEMPERATURE = "temperature"
    LONG = "long"
    TAPPED_HOLE = "tapped hole"
    PIPE_THREAD = "pipe thread"
    THREAD_FORM = "thread form"
    COATING = "coating"
    LOCKING = "locking"
    PRODUCT = "product"
    STRENGTH = "strength"
    VIBRATION = "vibration"
    OTHER_NUTS = "other nuts"
    # What leaves an item without a torque for another reason.
    LOST_VALUE = "lost value"  # a cell holds an error such as #REF!
    UNTIGHTENED = "untightened"
    # What only needs a note.
    NUTS_ALONE = "nuts alone"
    ROD = "rod"
    REDUCED_HEAD = "reduced head"
    LUBRICANT = "lubricant"


def phrases(text: str) -> list[str]:
    """Return the phrases of a list that commas part."""
    return [" ".join(phrase.split()) for phrase in text.split(",") if phrase.strip()]


WORDS = {
    Role.NAME: """
        aluminium, aluminum, alu, alum, brass, bronze, copper, cupronickel, cuni, cu ni,
        beryllium, iron, carbon steel, mild steel, alloy steel, tool steel, spring steel, cs,
        chromoly, chrome moly, cobalt, tungsten, tantalum, zirconium, niobium,
        magnesium, titanium, ti, titan, titane, titanio, nylon, plastic, peek, pvc, pvdf,
        polypropylene, acetal, delrin, frp, fiberglass, ceramic, nit, dplx, duplex, superduplex,
        sdss, inconel, inco, incoloy, monel, hastelloy, hast, hastelloy x, inconel x, nitronic,
        nimonic, haynes, rene, udimet, stellite, zeron, ferralium, sanicro, elgiloy, invar,
        kovar, everdur, multiphase, maraging, bumax, corten, smo, ldx, messing, stahl, laiton,
        acier, 13-8, 15-5, 15-7, 17-4, 17-7, 18-8, 18-10, a286, a307, a325, a354, a449, a490,
        a574, f1554, f3125, j429, sae""",
    Role.GRADE: """
        super, lean, hyper, ph, cw, sh, eli, lcf, ht, hs, dh, modified, mod, 718 plus,
        high strength, hi strength, high tensile, low carbon, high carbon, extra strength""",
    Role.FAMILY: """
        stainless, stainless steel, ss, s/s, sst, st st, cres, steel, stl, inox, edelstahl,
        austenitic, super austenitic,
        nickel, nickel alloy, nickel base, nickel based, superalloy, super alloy""",
    Role.MATERIAL_LABEL: """
        material, materials, matl, mat'l, mtl, mat, alloy, grade, gr, made of, made from,
        werkstoff, w nr, uns, aisi, moc""",
    Role.BOLT: """
        blt, bolt, bolts, screw, screws, scr, capscrew, capscrews, stud, studs, studbolt,
        studbolts, hhcs, shcs, hcs, hhb, hxhd, hhms, phms, rhms, fastener, fasteners, bolting,
        schraube, schrauben, sechskantschraube, sechskantschrauben, zylinderschraube,
        zylinderschrauben, gewindebolzen, vis, tornillo, tornillos, tap bolt, tap bolts,
        socket heads, socket caps, hex heads, hex caps, espárrago, espárragos, goujon, goujons,
        viti""",
    Role.NUT: "nut, nuts, hexnut, hexnuts, hhn, mutter, muttern, din 934, iso 4032",
    Role.UNTIGHTENED: """
        washer, washers, wshr, wshrs, flats, flatwasher, flatwashers, lockwasher, lockwashers,
        lock washer, lock washers, lock wshr, scheibe, scheiben, unterlegscheibe, unterlegscheiben,
        pin, pins, dowel, dowels, rivet, rivets, spacer, spacers, shim, shims, bar, bars, bracket,
        brackets, bushing, bushings, grommet, grommets, din 125, din 127, din 9021, iso 7089""",
    Role.DESCRIPTIVE: """
        x, hex, hexagon, hexagonal, hx, hh, heavy, hvy, head, heads, headed, hd, cap, caps,
        socket, sockets, skt, sckt, soc, sock, allen, machine, mach, pan, round, rd, square, sq,
        flat, fillister, cheese, truss, oval, slotted, phillips, phil, torx, structural, uss,
        corrosion resistant, point, pt, 12 point, 12 pt, twelve point, 6 point, drive, finished,
        fin, split, full, fully, partial, partially, thread, threads, threaded, thd, thrd, ft,
        cp, ni, inc, pitch, tpi, double end, double ended, continuous, chamfer, chamfered,
        rolled thread, rolled threads, right hand, rh, size, sizes, long, lg, length, lengths, dia,
        diam, diameter, nom, nominal, inch, inches, mm, metric, imperial, unified, standard, std,
        regular, plain, pln, bare, bright, finish, uncoated, unplated, self colour, self color,
        passivated, passivate, passivation, pickled, cleaned, dry, lubricated, lubed, oiled,
        astm, asme, ansi, din, iso, en, type, style, condition, cond, class, assembled, loose,
        matching, or equal, or equivalent, or similar, room temperature, room temp, ambient,
        ambient temperature, ambient temp, none, n/a, washer faced, washer face, washer head,
        no washers, a, an, one, of, in, to, at, per, nach, aus, qty, quantity, pcs, pc, piece,
        pieces, off, nos, set, sets, stk, st, required, req, reqd, req'd""",
    Role.EACH: "ea, each",
    Role.AND: "and, &, +, und",
    Role.WITH: "with, w, c/w, incl, including, mit, complete with",
}

# Each series of threads, and each treatment, in the spelling that the reader uses for it.
SERIES_WORDS = {
    "UNC": "unc, nc, unrc, unjc",
    "UNF": "unf, nf, unrf, unjf",
    "UN": "un, unr, unj, unef, nef",
    "coarse": "coarse, course thread, crs, regelgewinde",
    "fine": "fine, feingewinde, rosca fina, paso fino, pas fin, filetage fin",
    "extra fine": "extra fine",
}
TREATMENTS = {
    "annealed": """
        annealed, solution annealed, solution treated, sol ann, carbide solution treated,
        solution heat treated, soft, lösungsgeglüht""",
    "aged": """
        aged, age hardened, precipitation hardened, precipitation hardening, heat treated, sta""",
    "cold worked": """
        cold worked, cold work, cold drawn, cold rolled, cold finished, strain hardened,
        work hardened""",
    "hot worked": "hot worked, hot rolled, hot finished",
    "other": """
        hardened, hard drawn, tempered, temper, quenched, q&t, overaged, over aged, double aged,
        unaged, normalized, normalised, stress relieved, nitrided, carburized, kolsterised,
        kolsterized, sintered, cast, untreated""",
}

# Each of these is a whole term of the trade. A word such as `insert`, `lock` or `wood` is none.
TERMS = {
    Topic.FLANGE: """
        flange, flanges, flanged, flg, flansch, gasket, gaskets, gasketed, spiral wound, rtj,
        raised face, weld neck, manway, b16.5, butterfly valve, butterfly valves, bonnet, bonnets,
        pipe joint, pipe joints, dichtung, brida, bridas, bride, brides, flangia""",
    Topic.TEMPERATURE: """
        temperature, temperatures, high temp, low temp, service temp, high heat, hot service,
        runs hot, run hot, cryogenic, cryo, subzero, liquid nitrogen, furnace, furnaces, kiln, oven,
        exhaust, boiler, steam, burner, incinerator, red heat, turbocharger, turbochargers""",
    Topic.TAPPED_HOLE: """
        tapped, tap end, blind hole, blind holes, threaded hole, threaded holes, engagement,
        helicoil, helicoils, heli coil, thread insert, thread inserts, threaded insert,
        threaded inserts, keensert, screw into, screws into, screwed into, thread into,
        threads into, threaded into, threading into, sackloch""",
    Topic.PIPE_THREAD: """
        npt, nptf, npsm, mnpt, fnpt, bsp, bspt, bspp, pipe thread, pipe threads, pipe plug,
        pipe plugs, hex plug, hex plugs, nipple, nipples""",
    Topic.THREAD_FORM: """
        left hand, left handed, lefthand, lh, l/h, reverse thread, linksgewinde, acme thread,
        acme threads, acme threaded, acme rod, stub acme, trapezoidal, buttress, bsw, bsf,
        whitworth, square thread, sti""",
    Topic.COATING: """
        coated, coating, plated, plating, ptfe, teflon, xylan, fluoropolymer, fluorocarbon, zinc,
        zn, zp, galvanized, galvanised, galv, hdg, hot dip, cadmium, cad plate, silver plate,
        chrome plate, black oxide, phosphate, phosphated, anodized, anodised, dacromet, geomet,
        magni, dry film, waxed, nickel plated, nickel plate, copper plated, verzinkt, beschichtet,
        molykote""",
    Topic.LOCKING: """
        locking, nylok, nylon insert, nylon patch, prevailing torque, stover, loctite, threadlocker,
        thread locker, threadlock, thread lock, serrated, nord lock, nordlock""",
    Topic.PRODUCT: """
        grub, cup point, dog point, cone point, self tapping, self drilling, vented, reduced shank,
        waisted, necked, f880""",
    Topic.STRENGTH: "yield, tensile, uts, proof load, hardness, preload",
    Topic.VIBRATION: "vibration, vibrating, vibrates, cyclic, fatigue, dynamic load, shock load",
    Topic.REDUCED_HEAD: """
        flat head, flat hd, flat socket, countersunk, csk, button, low head, fhcs, fhscs, bhcs,
        bhscs, din 7991, din 7984, iso 7380, iso 10642""",
    Topic.LUBRICANT: """
        anti seize, antiseize, nickel anti seize, nickel antiseize, copper anti seize,
        copper antiseize, loctite anti seize, never seez, moly, grease, greased""",
}
# These products are terms too.
SPECIAL_PRODUCTS = {
    (Role.NUT, Topic.LOCKING): """
        lock nut, lock nuts, locknut, locknuts, nut lock, nut hex lock, nylock, nyloc, nylocks,
        nylocs, din 985, din 980""",
    (Role.NUT, Topic.PRODUCT): "wing nut, wing nuts",
    (Role.BOLT, Topic.PRODUCT): """
        set screw, set screws, setscrew, setscrews, sss, sheet metal screw, sheet metal screws,
        tapping screw, tapping screws, wood screw, wood screws, lag screw, lag screws, lag bolt,
        lag bolts, shoulder screw, shoulder screws, shoulder bolt, shoulder bolts, thumb screw,
        thumb screws, u bolt, u bolts, ubolt, ubolts, j bolt, j bolts, eye bolt, eye bolts, eyebolt,
        eyebolts, anchor bolt, anchor bolts, wedge anchor, wedge anchors, weld stud, weld studs,
        jack screw, jack screws, jacking screw, jacking screws, din 913, din 914, din 915, din 916,
        iso 4026, iso 4027, iso 4028, iso 4029, gewindestift""",
    (Role.BOLT, Topic.ROD): "rod, rods, allthread, all thread, studding",
}

# These undo the term or the alloy that follows them, as in `not plated`.
NEGATIONS = phrases("no, not, non, without")
# A heading may have these beside its alloy, as in `All items in 2205:`.
HEADING_WORDS = phrases("all, items")
# These join two sizes or two lengths, as in `2 to 8`.
RANGE_WORDS = phrases("to, thru, through, or")
# The full stop after one of these ends no sentence.
ABBREVIATIONS = phrases("""
    hex, hd, hvy, skt, soc, thd, dia, approx, ea, gr, cl, cond, mat, matl, min, max, incl, req, std,
    w nr, nr, fin, mach, qty, no, sq, ann, sol, st, temp, spec, pt, assy, galv, lg, alum,
    hastelloy""")
# The trade's short forms, as definitions write them.
SPELT_OUT = {
    "inco": "inconel",
    "hast": "hastelloy",
    "nit": "nitronic",
    **dict.fromkeys(["titan", "titane", "titanio"], "titanium"),
    "dplx": "duplex",
    "class i": "class 1",
    "class ii": "class 2",
    **dict.fromkeys(["quarter inch", "quarter-inch"], '1/4"'),
    **dict.fromkeys(["half inch", "half-inch"], '1/2"'),
    **dict.fromkeys(["three quarter inch", "three quarter-inch"], '3/4"'),
    "cw1": "cw",
    "cw2": "cw",
}
_FROM_TWO = phrases("two, three, four, five, six, seven, eight, nine, ten")
NUMBER_WORDS = {word: number for number, word in enumerate(_FROM_TWO, 2)}
NUMBER_WORDS |= {"twelve": 12, "sixteen": 16, "twenty": 20, "thirty": 30, "forty": 40}
NUMBER_WORDS |= {"fifty": 50, "sixty": 60, "eighty": 80}

# Numbers that name an alloy more often than they count bolts.
ALLOY_NUMBERS = phrases("""
    254, 255, 301, 302, 303, 304, 305, 309, 310, 316, 317, 321, 330, 347, 405, 410, 416, 422, 431,
    601, 617, 625, 630, 660, 686, 718, 725, 825, 904, 925, 926, 1018, 1025, 1045, 1075, 1150, 2024,
    2101, 2205, 2304, 2507, 4130, 4140, 4340, 6061, 7075, 8740""")

# The least and the greatest diameter that each of these marks of ASTM F593 is made in.
DIAMETERS_OF_MARKS = {
    **dict.fromkeys(["f593c", "f593g"], ("1/4", "5/8")),
    **dict.fromkeys(["f593d", "f593h"], ("3/4", "1 1/2")),
}

# Standards that cover many alloys, or only testing, so that they name no material by themselves.
OPEN_STANDARDS = phrases("""
    A182, A193, A194, A240, A262, A276, A320, A370, A380, A453, A479, A484, A564, A638, A923, A962,
    A967, A1014, A1082, B164, B166, B335, B348, B408, B425, B446, B472, B473, B511, B574, B637,
    B691, B865, F467, F468, F593, F594, F606, F837, F879""")
