"""A link as a QR code."""

import segno


def qr_code(link: str) -> str | None:
    """An SVG image as a data URL, or None if the link is too long for any QR code."""
    try:
        # The lowest error correction gives the largest squares, which a phone reads from farthest.
        # Trying all eight masks would take seconds in the browser, for little gain.
        code = segno.make_qr(link, error="L", mask=2)
    except segno.DataOverflowError:
        return None
    return code.svg_data_uri(light="white", omitsize=True)
