import io
import struct
import zlib

import pytest
from PIL import Image, ImageCms

from generator import TorquesheetError
from generator.datasheet.sheet.brand_file import read_brand
from tests.running import write

RED, BLUE = (255, 0, 0), (0, 0, 255)


def encoded(image, format="PNG", **options):
    image.save(buffer := io.BytesIO(), format, **options)
    return buffer.getvalue()


def halves(mode, left, right, size=(32, 16)):
    image = Image.new(mode, size, right)
    image.paste(Image.new(mode, (size[0] // 2, size[1]), left))
    return image


def raw_png(depth, colour_type, pixels, clear):
    """Two pixels, in a depth that Pillow does not write."""
    chunks = {
        b"IHDR": struct.pack(">IIBBBBB", 2, 1, depth, colour_type, 0, 0, 0),
        b"tRNS": clear,
        b"IDAT": zlib.compress(b"\0" + pixels),
        b"IEND": b"",
    }
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(data)) + name + data + struct.pack(">I", zlib.crc32(name + data))
        for name, data in chunks.items()
    )


def normalised(data):
    write("logo", data)
    logo = read_brand(write("brand.toml", 'logo = "logo"')).logo
    image = Image.open(io.BytesIO(logo.image))
    assert (image.format, image.info) == ("PNG", {})
    assert logo.aspect == pytest.approx(image.width / image.height, rel=0.01)
    return image


TWO = halves("RGB", RED, BLUE)
PALETTED = halves("L", 0, 1)
PALETTED.putpalette([*RED, *BLUE])
CLEAR = (255, 255, 255, 0)
SRGB = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
RED_AS_BLUE = SRGB.replace(b"rXYZ", b"....").replace(b"bXYZ", b"rXYZ").replace(b"....", b"bXYZ")
KINDS = {
    "two pictures": (
        encoded(TWO, "MPO", save_all=True, append_images=[TWO.rotate(180)]),
        RED,
        BLUE,
    ),
    "cmyk": (encoded(TWO.convert("CMYK"), "JPEG"), RED, BLUE),
    "profile": (encoded(TWO, icc_profile=RED_AS_BLUE), BLUE, RED),
    "broken profile": (encoded(TWO, icc_profile=b"junk"), RED, BLUE),
    "broken exif": (encoded(TWO, "JPEG", exif=b"Exif\0\0junk"), RED, BLUE),
    "opaque alpha": (encoded(TWO.convert("RGBA")), RED, BLUE),
    "grey 16": (encoded(halves("I;16", 0x4040, 0xC0C0)), (64,) * 3, (192,) * 3),
    "alpha": (encoded(halves("RGBA", (0, 0, 0, 0), (*BLUE, 128))), CLEAR, (*BLUE, 128)),
    "grey alpha": (encoded(halves("LA", (0, 0), (9, 255))), CLEAR, (9, 9, 9, 255)),
    "clear colour": (encoded(TWO, transparency=RED), CLEAR, (*BLUE, 255)),
    "palette": (encoded(PALETTED, transparency=b"\0\x80"), CLEAR, (*BLUE, 128)),
    "clear grey 1": (raw_png(1, 0, b"\x80", b"\0\1"), CLEAR, (0, 0, 0, 255)),
    "clear grey 4": (raw_png(4, 0, b"\x51", b"\0\5"), CLEAR, (17, 17, 17, 255)),
    "clear grey 16": (raw_png(16, 0, b"@@@A", b"@@"), CLEAR, (64, 64, 64, 255)),
    "clear colour 16": (raw_png(16, 2, b"@A@A@A@A@A\0A", b"@A@A@A"), CLEAR, (64, 64, 0, 255)),
}


@pytest.mark.parametrize("kind", KINDS)
def test_a_logo_reads_as_a_viewer_shows_it(kind):
    data, left, right = KINDS[kind]
    image = normalised(data)
    assert image.getpixel((0, 0)) == pytest.approx(left, abs=4)
    assert image.getpixel((image.width - 1, 0)) == pytest.approx(right, abs=4)


def test_a_photo_is_turned_upright_and_scaled_to_print():
    exif = Image.Exif()
    exif[0x0112] = 6  # its left side is its top
    image = normalised(encoded(halves("RGB", RED, BLUE, (2000, 1000)), "JPEG", exif=exif))
    assert image.size == (142, 284)
    assert image.getpixel((141, 0)) == pytest.approx(RED, abs=4)


def test_a_logo_is_normalised_again_only_when_it_changes():
    brand = write("brand.toml", 'logo = "logo"')
    write("logo", encoded(TWO))
    first = read_brand(brand).logo
    assert read_brand(brand).logo is first
    write("logo", encoded(TWO.rotate(180)))
    assert read_brand(brand).logo != first


def test_colors_is_spelt_either_way_but_once():
    for table in ("colors", "colours"):
        assert read_brand(write("b.toml", f'[{table}]\nprimary = "#0a0b0c"')).primary == "0A0B0C"
    with pytest.raises(TorquesheetError, match=r"b\.toml:2: .* Keep only one"):
        read_brand(write("b.toml", "[colours]\n[colors]"))
