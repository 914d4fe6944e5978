"""Draws times as bars on a logarithmic axis, in SVG."""

import math

LEFT, DECADE, ROW = 290, 80, 26


def draw(groups: list[tuple[str, list[tuple[str, float]]]]) -> str:
    """Takes (title, [(name, seconds), ...]) pairs. The peers' bars are grey."""
    parts, y = [], 10
    for title, bars in groups:
        parts.append(f'<text x="10" y="{y + 16}" font-weight="bold">{title}</text>')
        y += ROW
        for name, seconds in bars:
            width = DECADE * max(0.02, math.log10(seconds) + 3)
            colour = "#1f6fb2" if name.startswith("fastlssm") else "#999"
            label = f"{seconds:.3g} s" if seconds >= 1 else f"{1000 * seconds:.0f} ms"
            parts.append(
                f'<text x="{LEFT - 8}" y="{y + 15}" text-anchor="end">{name}</text>'
                f'<rect x="{LEFT}" y="{y}" width="{width:.0f}" height="20" fill="{colour}"/>'
                f'<text x="{LEFT + width + 6:.0f}" y="{y + 15}">{label}</text>'
            )
            y += ROW
    for index, tick in enumerate(("1 ms", "10 ms", "100 ms", "1 s", "10 s", "100 s", "1000 s")):
        x = LEFT + DECADE * index
        parts.append(f'<text x="{x}" y="{y + 16}" text-anchor="middle" fill="#666">{tick}</text>')
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="820" height="{y + 30}" '
        'font-family="sans-serif" font-size="14">\n<rect width="100%" height="100%" fill="#fff"/>\n'
        + "\n".join(parts)
        + "\n</svg>\n"
    )
