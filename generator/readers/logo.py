"""A logo as a picture viewer shows it, in one plain form that every format prints alike."""

import io
import warnings
from contextlib import suppress
from functools import lru_cache
from pathlib import Path

from PIL import Image, ImageChops, ImageCms, ImageOps

from generator import limits
from generator.errors import TorquesheetError, shown
from generator.model.brand import Logo
from generator.readers.text import read_bytes

_MOST_PIXELS = 867, 284  # the logo's box of 104 x 34 pt, at 600 dpi
_PNG_DEPTH = 24  # the byte of a PNG file that gives its bits a sample


def read_logo(path: Path) -> Logo:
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
    with warnings.catch_warnings(action="ignore"):
        image: Image.Image = Image.open(io.BytesIO(data), formats=["PNG", "JPEG"])
        if image.width * image.height > limits.LOGO_PIXELS:
            raise Image.DecompressionBombError
        depth = data[_PNG_DEPTH] if image.format == "PNG" else 8
        image.load()
        with suppress(Exception):  # a viewer ignores damaged EXIF too, however Pillow fails on it
            ImageOps.exif_transpose(image, in_place=True)
    picture, alpha = _in_srgb(image), _alpha(image, depth)
    if alpha and alpha.getextrema() != (255, 255):
        picture.putalpha(alpha)
    picture.thumbnail(_MOST_PIXELS, Image.Resampling.LANCZOS)
    return Logo(_png(picture), image.width / image.height)


def _in_srgb(image: Image.Image) -> Image.Image:
    """Its colours alone, by its own profile if it has a usable one."""
    if image.mode.startswith("I"):  # 16-bit grey, which Pillow would clip, not scale
        colours = image.convert("I").point([round(level / 257) for level in range(65536)], "L")
    else:
        colours = image.copy()
        colours.info = {}
        colours = colours.convert({"CMYK": "CMYK", "L": "L", "LA": "L"}.get(image.mode, "RGB"))
    if profile := image.info.get("icc_profile"):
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
    alpha = Image.new("L", image.size)
    for band, sample in zip(image.split(), clear if image.mode == "RGB" else [clear], strict=True):
        alpha = ImageChops.lighter(alpha, band.point(_clear_at(_in_8_bits(sample, depth), 256)))
    return alpha


def _in_8_bits(sample: int, depth: int) -> int:
    """Pillow scales the pixels, but leaves the clear colour as the file has it."""
    return sample >> 8 if depth == 16 else sample * 255 // ((1 << depth) - 1)


def _clear_at(clear: int, levels: int) -> list[int]:
    return [0 if level == clear else 255 for level in range(levels)]


def _png(picture: Image.Image) -> bytes:
    """With no metadata, and white where it is clear: a PDF viewer blends that into the edges."""
    bare = Image.new(picture.mode, picture.size, (255, 255, 255, 0)[: len(picture.mode)])
    visible = picture.getchannel("A").point(_clear_at(0, 256)) if picture.mode == "RGBA" else None
    bare.paste(picture, mask=visible)
    buffer = io.BytesIO()
    bare.save(buffer, "PNG")
    return buffer.getvalue()
