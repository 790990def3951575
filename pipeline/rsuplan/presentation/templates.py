"""The templates of the HTML pages, with the filters that word figures."""

import jinja2

from rsuplan.presentation import wording


def html_templates(package: str, folder: str) -> jinja2.Environment:
    """Return the templates in a package's folder. They escape all data, and fail on an unknown name."""
    templates = jinja2.Environment(
        loader=jinja2.PackageLoader(package, folder),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.filters |= {
        "percent": wording.percent,
        "amount": wording.amount,
        "distance": wording.distance,
        "road": wording.road_words,
        "price": wording.price,
        "budget": wording.budget_words,
        "given_up": wording.given_up_words,
    }
    templates.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}
    return templates
