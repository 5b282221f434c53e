"""Reads a logo as a picture viewer shows it, into one plain PNG that every format prints alike."""

import io
import warnings
from contextlib import suppress
from functools import lru_cache
from pathlib import Path

from PIL import Image, ImageChops, ImageCms, ImageOps

from generator import limits
from generator.datasheet.sheet.brand import Logo
from generator.errors import TorquesheetError, shown
from generator.extract.text import read_bytes

_MOST_PIXELS = 867, 284  # the logo's box of 104 x 34 pt, at 600 dpi
_PNG_DEPTH = 24  # the byte of a PNG file that gives its bits a sample
_CLEAR, _OPAQUE = 0, 255
_PROFILE_MODES = {"CMYK": "CMYK", "L": "L", "LA": "L"}  # what a profile applies to, unless RGB


def read_logo(path: Path) -> Logo:
    """Returns the logo in a PNG or JPEG file, and raises ValueError if it cannot be used."""
    try:
        return _normalised(read_bytes(path, limits.LOGO_BYTES))
    except TorquesheetError as failure:
        raise ValueError(f"{shown(path)} {failure.problems[0].message}") from None
    except Image.DecompressionBombError:
        raise ValueError(f"{shown(path)} is too large. Scale it to 1,000 pixels wide.") from None
    except (OSError, SyntaxError, ValueError):
        raise ValueError(f"{shown(path)} is not a PNG or JPEG picture. Save it as one.") from None


@lru_cache(maxsize=4)
def _normalised(data: bytes) -> Logo:
    """Turns the picture upright, converts it to sRGB, and scales it down to what prints."""
    with warnings.catch_warnings(action="ignore"):
        image: Image.Image = Image.open(io.BytesIO(data), formats=["PNG", "JPEG"])
        if image.width * image.height > limits.LOGO_PIXELS:
            raise Image.DecompressionBombError
        depth = data[_PNG_DEPTH] if image.format == "PNG" else 8
        image.load()
        with suppress(Exception):  # a viewer ignores damaged EXIF too, however Pillow fails on it
            ImageOps.exif_transpose(image, in_place=True)
    picture = _in_srgb(image)
    alpha = _alpha(image, depth)
    if alpha and alpha.getextrema() != (_OPAQUE, _OPAQUE):
        picture.putalpha(alpha)
    picture.thumbnail(_MOST_PIXELS, Image.Resampling.LANCZOS)
    return Logo(_png(picture), image.width / image.height)


def _in_srgb(image: Image.Image) -> Image.Image:
    """The picture's colours without its transparency, by its own profile if that is usable."""
    if image.mode.startswith("I"):  # 16-bit grey, which Pillow would clip, not scale
        colours = image.convert("I").point([round(level / 257) for level in range(65536)], "L")
    else:
        colours = image.copy()
        colours.info = {}  # so that Pillow does not apply the transparency here
        colours = colours.convert(_PROFILE_MODES.get(image.mode, "RGB"))
    profile = image.info.get("icc_profile")
    if profile:
        with suppress(ImageCms.PyCMSError, OSError):
            own, srgb = io.BytesIO(profile), ImageCms.createProfile("sRGB")
            colours = ImageCms.profileToProfile(colours, own, srgb, outputMode="RGB") or colours
    return colours.convert("RGB")


def _alpha(image: Image.Image, depth: int) -> Image.Image | None:
    """A PNG has an alpha channel, a clear part of its palette, or one colour that is clear."""
    if "A" in image.getbands():
        return image.getchannel("A")
    clear = image.info.get("transparency")
    if clear is None:
        return None
    if image.mode in ("P", "1"):
        return image.convert("RGBA").getchannel("A")
    if image.mode.startswith("I"):
        return image.convert("I").point(_clear_at(clear, 65536), "L")
    # A pixel is clear only if each of its channels has the clear colour's level.
    clear_samples = clear if image.mode == "RGB" else [clear]
    alpha = Image.new("L", image.size, _CLEAR)
    for channel, sample in zip(image.split(), clear_samples, strict=True):
        channel_alpha = channel.point(_clear_at(_in_8_bits(sample, depth), 256))
        alpha = ImageChops.lighter(alpha, channel_alpha)
    return alpha


def _in_8_bits(sample: int, depth: int) -> int:
    """Pillow scales the pixels to 8 bits, but leaves the clear colour as the file has it."""
    if depth == 16:
        return sample // 256
    brightest: int = 2**depth - 1
    return sample * 255 // brightest


def _clear_at(clear: int, levels: int) -> list[int]:
    """A table for `Image.point` that makes one level clear, and all others opaque."""
    return [_CLEAR if level == clear else _OPAQUE for level in range(levels)]


def _png(picture: Image.Image) -> bytes:
    """Saves with no metadata, and white where clear, since a PDF viewer blends that into edges."""
    if picture.mode == "RGBA":
        bare = Image.new("RGBA", picture.size, (255, 255, 255, _CLEAR))
        visible = picture.getchannel("A").point(_clear_at(0, 256))
        bare.paste(picture, mask=visible)
    else:
        bare = Image.new(picture.mode, picture.size)
        bare.paste(picture)
    buffer = io.BytesIO()
    bare.save(buffer, "PNG")
    return buffer.getvalue()
