"""The words of the fastener trade, each listed under the part that it plays in an order.

Phrases are parted by commas. Case, hyphens and full stops do not count, and the longest phrase
wins, so `flange` raises a concern while `no flange` does not. The names of a project's own alloys
are not here: they come from its definitions, and win over any phrase of these lists.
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
    AMOUNT = auto()  # a fraction, a decimal or a measure, until the grammar has placed it
    NUMBER = auto()  # a whole number, until the grammar has placed it
    QUANTITY = auto()
    EACH = auto()
    ITEM_NUMBER = auto()  # the customer's own, as in `line 10`
    PART = auto()  # a part number
    PRICE = auto()
    # Materials.
    NAME = auto()  # says which alloy: Nitronic, 2205, brass
    GRADE = auto()  # narrows an alloy down: H900, class 2, super
    TREATMENT = auto()  # annealed
    FAMILY = auto()  # stainless
    STANDARD = auto()  # A193
    CODE = auto()  # letters and digits that we do not know, and that could be a grade
    MATERIAL_LABEL = auto()  # announces a material
    SIZE_LABEL = auto()
    NUT_ALLOY = auto()  # any of those, where it is said of a bolt's nuts or washers
    # Products.
    BOLT = auto()
    NUT = auto()
    UNTIGHTENED = auto()  # a washer, or another part that takes no torque
    STRUCTURE = auto()  # what bolts hold together, such as a bracket
    DESCRIPTIVE = auto()  # belongs to a fastener's description, and changes no torque: hex, heavy
    CONCERN = auto()  # puts an item outside what the sheets assume
    REDUCED_HEAD = auto()
    LUBRICANT = auto()
    # Answers in brackets.
    ALLOY_ANSWER = auto()
    THREAD_ANSWER = auto()
    # Punctuation, and the words that hold a sentence together.
    COMMA = auto()
    CELL = auto()
    SEMICOLON = auto()
    COLON = auto()
    STOP = auto()
    AND = auto()
    WITH = auto()
    FOR = auto()
    INTO = auto()
    LINK = auto()  # of, in, a
    PROSE = auto()  # shows that the line is a sentence, and no entry of a list: we, need, the
    COPULA = auto()  # says something of a thing, rather than ordering it: is, should be
    ALL = auto()
    ABOVE = auto()
    BELOW = auto()
    SAME_ALLOY = auto()  # that of the item before
    DENIAL = auto()  # `not`, before an alloy or a size
    # What is beside the point.
    PAPERWORK = auto()  # greetings, addresses, references, terms, delivery and certificates
    DATE = auto()
    # What is not read.
    NEGATION = auto()
    POINTER = auto()  # points at something that was said elsewhere: same, first, instead
    UNKNOWN = auto()


SIZES = {Role.DIAMETER, Role.BAD_SIZE}
LENGTHS = {Role.BY, Role.LENGTH}
SIZE_PARTS = {Role.DIAMETER, Role.PITCH, Role.SERIES, *LENGTHS}
MATERIALS = {Role.NAME, Role.GRADE, Role.TREATMENT, Role.FAMILY, Role.STANDARD, Role.CODE}
FITTINGS = {Role.NUT, Role.UNTIGHTENED}
PRODUCTS = {Role.BOLT, *FITTINGS}
ANSWERS = {Role.ALLOY_ANSWER, Role.THREAD_ANSWER}
PAUSES = {Role.COMMA, Role.CELL, Role.COLON, Role.SEMICOLON}
SEPARATORS = {Role.AND, *PAUSES}
# What only holds a sentence together.
SMALL_WORDS = {
    *(Role.LINK, Role.PROSE, Role.WITH, Role.FOR, Role.INTO, Role.EACH, Role.STOP),
    *(Role.ALL, Role.ABOVE, Role.BELOW, Role.MATERIAL_LABEL, Role.SIZE_LABEL, *SEPARATORS),
}
BESIDE_THE_POINT = {Role.PAPERWORK, Role.DATE, Role.PRICE, Role.PART}


class Concern(Enum):
    """A way in which an item can lie outside what the sheets assume."""

    FLANGE = auto()
    TEMPERATURE = auto()
    LONG = auto()
    TAPPED_HOLE = auto()
    PIPE_THREAD = auto()
    THREAD_FORM = auto()
    COATING = auto()
    LOCKING = auto()
    PRODUCT = auto()
    STRENGTH = auto()
    VIBRATION = auto()
    LOST_VALUE = auto()  # a cell holds an error such as #REF!


def phrases(text: str) -> list[str]:
    """Return the phrases of a list that commas part."""
    return [" ".join(phrase.split()) for phrase in text.split(",") if phrase.strip()]


WORDS = {
    Role.NAME: """
        aluminium, aluminum, alu, alum, brass, bronze, copper, cupronickel, cuni, cu ni,
        beryllium, iron, carbon steel, mild steel, alloy steel, tool steel, spring steel, cs,
        chromoly, chrome moly, nickel, cobalt, tungsten, tantalum, zirconium, niobium,
        magnesium, titanium, ti, titan, titane, titanio, nylon, plastic, peek, pvc, pvdf,
        polypropylene, acetal, delrin, frp, fiberglass, ceramic, nit, dplx, duplex, superduplex,
        sdss, inconel, inco, incoloy, monel, hastelloy, hast, hastelloy x, inconel x, nitronic,
        nimonic, haynes, rene, udimet, stellite, zeron, ferralium, sanicro, elgiloy, invar,
        kovar, everdur, multiphase, maraging, bumax, corten, smo, ldx, messing, stahl, laiton,
        acier, 13-8, 15-5, 15-7, 17-4, 17-7, 18-8, 18-10, a286, a307, a325, a354, a449, a490,
        a574, f1554, f3125, j429, sae""",
    Role.GRADE: """
        super, lean, hyper, ph, cw, sh, eli, lcf, ln, ht, hs, dh, modified, mod, 718 plus,
        high strength, hi strength, high tensile, low carbon, high carbon, extra strength""",
    Role.FAMILY: """
        stainless, stainless steel, ss, s/s, sst, st st, cres, steel, stl, inox, edelstahl,
        austenitic, super austenitic,
        nickel alloy, nickel base, nickel based, superalloy, super alloy""",
    Role.MATERIAL_LABEL: """
        material, materials, matl, mat'l, mtl, mat, alloy, grade, gr, made of, made from, made in,
        werkstoff, w nr, uns, aisi, moc""",
    Role.SIZE_LABEL: "size, sizes, length",
    Role.BOLT: """
        blt, bolt, bolts, screw, screws, scr, capscrew, capscrews, stud, studs, studbolt,
        studbolts, rod, rods, allthread, all thread, studding, hhcs, shcs, hcs, hhb, hxhd, hhms,
        phms, rhms, fastener, fasteners, bolting, schraube, schrauben, sechskantschraube,
        sechskantschrauben, zylinderschraube, zylinderschrauben, gewindebolzen, vis, tornillo,
        tornillos, tap bolt, tap bolts, socket heads, socket caps, hex heads, hex caps,
        espárrago, espárragos, goujon, goujons, viti""",
    Role.NUT: "nut, nuts, hexnut, hexnuts, hhn, mutter, muttern, din 934, iso 4032",
    Role.UNTIGHTENED: """
        washer, washers, wshr, wshrs, flats, flatwasher, flatwashers, lockwasher, lockwashers,
        lock washer, lock washers, lock wshr, scheibe, scheiben, unterlegscheibe, unterlegscheiben,
        pin, pins, dowel, dowels, rivet, rivets, spacer, spacers, shim, shims, bar, bars,
        din 125, din 127, din 9021, iso 7089""",
    Role.STRUCTURE: """
        housing, housings, casing, casting, castings, body, block, plate, plates, frame, bracket,
        brackets, cover, pump, pumps, valve, valves, tank, tanks, vessel, pipe, piping, shaft, hull,
        manifold, structure, skid, equipment, sheet, grommet, grommets, bushing, bearing, seal,
        o ring, tube, panel, clamp""",
    Role.DESCRIPTIVE: """
        x, hex, hexagon, hexagonal, hx, hh, heavy, hvy, head, heads, headed, hd, cap, caps,
        socket, sockets, skt, sckt, soc, sock, allen, machine, mach, pan, round, rd, square, sq,
        flat, fillister, cheese, truss, oval, slotted, phillips, phil, torx, structural, uss,
        corrosion resistant, point, pt, 12 point, 12 pt, twelve point, 6 point, drive, finished,
        fin, split, full, fully, partial, partially, thread, threads, threaded, thd, thrd, ft,
        cp, ni, pitch, tpi, double end, double ended, continuous, chamfer, chamfered,
        rolled thread, rolled threads, right hand, rh, long, lg, lengths, dia, diam, diameter,
        nom, nominal, inch, inches, mm, metric, imperial, unified, standard, std, regular,
        plain, pln, bare, bright, finish, uncoated, unplated, self colour, self color,
        passivated, passivate, passivation, pickled, cleaned, dry, lubricated, lubed, oiled,
        astm, asme, ansi, din, iso, en, type, style, condition, cond, class, assembled, loose,
        matching, or equal, or equivalent, or similar, room temperature, room temp, ambient,
        ambient temperature, ambient temp, none, n/a, na, washer faced, washer face,
        through hole, through holes, thru hole, thru holes, clearance hole, clearance holes, one""",
    Role.REDUCED_HEAD: """
        flat head, flat hd, flat socket, countersunk, csk, button, low head, fhcs, fhscs, bhcs,
        bhscs, din 7991, din 7984, iso 7380, iso 10642""",
    Role.LUBRICANT: """
        anti seize, antiseize, nickel anti seize, nickel antiseize, copper anti seize,
        copper antiseize, never seez, moly, grease, greased""",
    Role.EACH: "ea, each",
    Role.AND: "and, or, plus, also, &, +, und, y, et, as well as, along with, then",
    Role.WITH: "with, w, c/w, incl, including, mit, complete with",
    Role.FOR: """
        for, für, to suit, to fit, to mount, to hold, to fasten, to attach, on, onto, through""",
    Role.INTO: "into",
    Role.LINK: """
        a, an, some, few, of, in, to, at, as, by, per, from, any, more, about, approx, new,
        spare, spares, extra, additional, item, items, parts, hardware, qty, quantity, pcs, pc,
        piece, pieces, off, nos, set, sets, stk, required, req, reqd, req'd, needed, nach, aus,
        um, st, another, no washers, except where noted, except as noted, unless noted,
        unless otherwise noted, unless noted otherwise, unless otherwise stated,
        unless otherwise specified, uno""",
    Role.PROSE: """
        we, i, you, u, our, your, my, us, me, please, pls, plz, kindly, need, needs, want,
        would, could, can, will, like, the, this, it, ps, note, notes, subject, re, fw, fwd,
        bitte, i'd, we'd, i'm, we're, we'll, looking, get, send, supply, provide, quote, order,
        add, use, rfq, require, requires, angebot, what is, here is, here are, is required,
        are required, do you""",
    Role.COPULA: "is, are, be, should, must, shall, it's",
    Role.ALL: """
        all, both, everything, every, these, those, they, them, throughout, entire, whole, alle""",
    Role.ABOVE: "above, foregoing",
    Role.BELOW: "below, following, follows, following sizes, these sizes",
    Role.SAME_ALLOY: """
        same material, same alloy, same stuff, same matl, same material as above,
        same alloy as above""",
    Role.PAPERWORK: """
        hi, hello, hey, dear, good morning, good afternoon, good day, morning, team, thanks,
        thank, thx, many thanks, regards, best, kind, cheers, sincerely, advance, let, know,
        have, has, got, advise, confirm, acknowledge, see, find, attached, attachment, list,
        final list, how, what, when, how much, soon, as soon as, possible, if possible,
        if available, if you have, call, email, phone, contact, reply, questions,
        original message, forwarded message, begin, purchase, po, orders, quotes, quotation,
        request, inquiry, enquiry, offer, bid, bids, blanket, number, description, desc,
        product, details, remarks, comments, quantities, line, lines, ln, part, part no,
        item no, po no, order no, p/n, uom, unit, amount, rate, price, prices, pricing, cost,
        total, subtotal, net, terms, payment, invoice, invoices, bill, tax, exempt, vat, fee,
        surcharge, discount, usd, eur, gbp, valid, validity, account, into account, freight,
        prepay, prepaid, collect, carriage, fob, fca, exw, dap, ddp, incoterms, origin,
        destination, ship, ships, shipped, shipping, shipment, via, best way, ups, fedex, dhl,
        ground, next day air, deliver, delivery, deliveries, dock, plant, site, warehouse,
        address, will call, lead time, lead, time, aro, availability, available, stock,
        into stock, asap, urgent, rush, expedite, no rush, hot job, hot order, hot rush, today,
        tomorrow, week, this week, next week, next day, next month, no later than, due, date,
        need by, hard copy, to follow, freundlichen, grüßen, monday, tuesday, wednesday,
        thursday, friday, is fine, will be fine, would be fine, that's fine, go ahead, proceed,
        enter, place, approved, include, box, boxes, bag, bags, pack, packs, pk, pkg, package,
        packed, packing, slip, lot, kit, job, project, no partials, no substitutes,
        no substitutions, cert, certs, certificate, certificates, certification, certified,
        conformance, inspection, mill, test, report, reports, mtr, mtrs, cmtr, coc, c of c,
        zeugnis, material cert, material certs, material certificate, material certificates,
        material certification, material test, material traceability, pmi, traceability,
        full traceability, traceable, dfars, rohs, domestic, usa, made in usa, made in the usa,
        country, melt, torque, torques, torque value, torque values, torque sheet,
        recommended, recommend, tightening torque, to whom it may concern, dear sir, madam, fyi,
        reorder, receipt, overnight, proforma, hs code, compliant, have a great day, bom,
        bill of material, bill of materials""",
    Role.NEGATION: """
        not, no, non, without, never, don't, dont, can't, cannot, won't, isn't, except, excluding,
        other than, anything but, avoid, nicht, kein, no longer, than, similar to,
        equivalent to, equivalent of, equal to, alternative to, replacement for, to replace, versus,
        vs, instead of, rather than, in place of, in lieu of""",
    Role.POINTER: """
        that, same, ditto, idem, as above, same material as, same alloy as, first, second, third,
        last, latter, former, rest, others, other, remaining, remainder, ones, instead, actually,
        change, changed, switch, make, correction, corrected, revised, cancel, delete, disregard,
        ignore, meant""",
}
# These products raise a concern by their name alone.
SPECIAL_PRODUCTS = {
    (Role.NUT, Concern.LOCKING): """
        nylock, nyloc, nylocks, nylocs, locknut, locknuts, din 985, din 980""",
    (Role.BOLT, Concern.PIPE_THREAD): "plug, plugs, nipple, nipples",
    (Role.BOLT, Concern.PRODUCT): """
        set screw, set screws, setscrew, setscrews, sss, sheet metal screw, sheet metal screws,
        u bolt, u bolts, ubolt, ubolts, j bolt, j bolts, eyebolt, eyebolts, anchor, anchors,
        weld stud, weld studs, jack screw, din 913, din 914, din 915, din 916, iso 4026, iso 4027,
        iso 4028, iso 4029, gewindestift""",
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
        hardened, hard, tempered, temper, quenched, q&t, overaged, over aged, double aged, unaged,
        normalized, normalised, stress relieved, nitrided, carburized, kolsterised, kolsterized,
        sintered, cast, untreated""",
}

CONCERNS = {
    Concern.FLANGE: """
        flange, flanges, flanged, flg, flansch, gasket, gaskets, gasketed, spiral wound, rtj,
        raised face, weld neck, manway, b16.5, wafer, butterfly valve, butterfly valves, bonnet,
        bonnets, pipe joint, pipe joints, dichtung, brida, bridas, bride, brides, flangia""",
    Concern.TEMPERATURE: """
        temperature, temperatures, temp, high heat, hot, elevated, cryogenic, cryo, lng, subzero,
        liquid nitrogen, furnace, furnaces, kiln, oven, exhaust, boiler, steam, burner,
        incinerator, red heat, turbocharger, turbochargers""",
    Concern.TAPPED_HOLE: """
        tapped, tap end, hole, holes, blind hole, blind holes, threaded hole, threaded holes,
        engagement, used without nuts, used without a nut, screw right, screw directly, helicoil,
        helicoils, heli coil, insert, inserts, keensert, no nut, no nuts used, screw into,
        screws into, screwed into, thread into, threads into, threaded into, threading into,
        go into, goes into, going into, sackloch""",
    Concern.PIPE_THREAD: "npt, nptf, npsm, mnpt, fnpt, bsp, bspt, bspp, pipe thread, pipe threads",
    Concern.THREAD_FORM: """
        left hand, left handed, lefthand, lh, l/h, reverse thread, linksgewinde, acme thread,
        acme threads, acme threaded, acme rod, stub acme, trapezoidal, buttress, bsw, bsf, ba,
        whitworth, whit, square thread, sti""",
    Concern.COATING: """
        coated, coating, plated, plating, ptfe, teflon, xylan, fluoropolymer, fluorocarbon, zinc,
        zn, zp, galvanized, galvanised, galv, hdg, hot dip, cadmium, cad plate, silver, chrome,
        black oxide, phosphate, phosphated, anodized, anodised, dacromet, geomet, magni, dry film,
        waxed, nickel plated, nickel plate, copper plated, verzinkt, beschichtet, molykote""",
    Concern.LOCKING: """
        lock, locking, nylok, nylon insert, nylon patch, patch, prevailing, stover, loctite,
        threadlocker, thread locker, threadlock, serrated, nord lock, nordlock""",
    Concern.PRODUCT: """
        grub, cup point, dog point, cone point, tapping, self drilling, wood, lag, eye, shoulder,
        thumb, wing, vented, hollow, reduced shank, waisted, necked, jacking, f880""",
    Concern.STRENGTH: "yield, tensile, uts, proof load, hardness, preload",
    Concern.VIBRATION: "vibration, vibrating, vibrates, cyclic, fatigue, dynamic, shock load",
}

# The full stop after one of these ends no sentence.
ABBREVIATIONS = phrases("""
    hex, hd, hvy, skt, soc, thd, dia, approx, ea, gr, cl, cond, mat, matl, min, max, incl, req, std,
    w nr, nr,
    fin, mach, qty, no, sq, ann, sol, st, temp, spec, pt, assy, galv, lg, alum, hastelloy""")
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
# What joins the ends of a range, as in `x 2 to 4`.
RANGE_WORDS = phrases("to, thru, through")

# Words that make a fraction a bolt's size, though they name no product.
SHAPE_WORDS = phrases("hex, hexagon, heavy, socket, cap, head, heads, dia, diameter, ones")
# A number before one of these counts it.
COUNTED_WORDS = phrases("spare, spares, extra, box, boxes, bag, bags, per, more")
# An alloy's number before one of these could as well be a quantity, as in `625 needed`.
WANTED_WORDS = phrases("needed, required, reqd, req, total")

# Numbers that name an alloy more often than they count bolts.
ALLOY_NUMBERS = phrases("""
    254, 255, 301, 302, 303, 304, 305, 309, 310, 316, 317, 321, 330, 347, 405, 410, 416, 422, 431,
    601, 617, 625, 630, 660, 686, 718, 725, 825, 904, 925, 926, 1018, 1025, 1045, 1075, 1150, 2024,
    2101, 2205, 2304, 2507, 4130, 4140, 4340, 6061, 7075, 8740""")

# Standards that cover many alloys, or only testing, so that they name no material by themselves.
OPEN_STANDARDS = phrases("""
    A182, A193, A194, A240, A262, A276, A320, A370, A380, A453, A479, A484, A564, A638, A923, A962,
    A967, A1014, A1082, B164, B166, B335, B348, B408, B425, B446, B472, B473, B511, B574, B637,
    B691, B865, F467, F468, F593, F594, F606, F837, F879""")
# What a grade says of the treatment, though a definition need not spell it out.
IMPLIED_TREATMENTS = {r"h\d+": "aged", "class 2": "cold worked", "strain hardened": "cold worked"}
# ASTM F593's marks say which diameters they are for, in inches: from the first to the second.
DIAMETERS_OF_MARKS = {
    **dict.fromkeys(["f593c", "f593g"], ("1/4", "5/8")),
    **dict.fromkeys(["f593d", "f593h"], ("3/4", "1 1/2")),
}
