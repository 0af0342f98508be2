"""Entering prices, a policy and its PAW by the pages alone."""

from tests.browser.helpers import press


def fill(page, **values):
    for name, value in values.items():
        field = page.locator(f"main [name={name}]")
        if value is True:
            field.check()
        elif field.first.get_attribute("type") == "radio":
            page.check(f"main [name={name}][value={value}]")
        elif field.evaluate("field => field.tagName") == "SELECT":
            field.select_option(str(value))
        else:
            field.fill(str(value))


def open_table(page, name, crop_year, state="GA", county_code="095"):
    """`name` is "prices", "factors" or "Special Provisions"."""
    page.goto("/tables/")
    press(page, name[0].upper() + name[1:])
    press(page, f"Enter {name}")
    fill(page, crop_year=crop_year, state=state, county_code=county_code)
    press(page, "Open the table")


def enter_table(page, name, crop_year, **cells):
    """Cells are named like `tree_price_II`, `dehorn_factor_II`, `up_to_0` and `prune_II_0`."""
    open_table(page, name, crop_year)
    fill(page, **cells)
    press(page, "Save")


def enter_policy(page, crop_year, name="I. M. Insured", number="1001", **coverage):
    """Ends on the page for the first block of unit 00010000BU."""
    page.goto("/policies/new/")
    fill(
        page, name=name, number=number, crop_year=crop_year, state="GA", county="Dougherty", county_code="95"
    )
    press(page, "Save and choose coverage")
    fill(page, **{"coverage_791": "75", **coverage})
    press(page, "Save and add a unit")
    fill(page, number="00010000BU", location="FN 0123")
    press(page, "Save and enter its trees")


def enter_block(page, number, trees, diameter, button="Save", **more):
    fill(
        page, number=number, type_code="791", practice_code="002", trees_0=trees, diameter_0=diameter, **more
    )
    press(page, button)
