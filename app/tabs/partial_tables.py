"""The Values tab's influence coefficients by each of several inputs."""

from kinematics import Motion

from ..shell import markup
from ..shell.display import Display
from ..shell.partials import partials

BY_EACH_INPUT = (
    '<p class="hint">The coefficients by each input <i>q</i>, with the others held, give the rates '
    'above: <span class="math whole"><i>ẋ</i> = Σ <i>g q̇</i></span> and '
    '<span class="math whole"><i>ẍ</i> = Σ <i>g q̈</i> + ΣΣ <i>h q̇ q̇</i></span>. '
    "Those not listed are zero.</p>"
)


def partial_tables(display: Display, motion: Motion) -> str:
    """A table for each input, and for each pair of them."""
    names, found = [name for name in display.moving if name not in display.plan.inputs], []
    for partial in partials(display, 1, 2):
        rows = []
        for name in names:
            numbers = partial.numbers(motion, name)
            if set(numbers) != {"0"}:
                cells = [*[*numbers, ""][:2], f'<span class="unit">{partial.unit(name)}</span>']
                symbol = markup.math(partial.symbol(name).html)
                rows.append(markup.row(display.colour(name), symbol, cells))
        head = markup.columns("Coefficient", "value or <i>x</i>", "<i>y</i>", "")
        order = ("First", "Second")[len(partial.drivers) - 1]
        caption = f"{order} order, {markup.math(partial.html)}"
        found.append(markup.table(head, rows, "partials", caption))
    return f'{BY_EACH_INPUT}<div class="tables">{"".join(found)}</div>'
