"""Take a picture of the built site: python build.py run tests.browser.screenshot OUT.png"""

import argparse

from tests.browser import harness


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("picture")
    parser.add_argument("--phone", action="store_true", help="390 px wide, the whole page")
    parser.add_argument("--fragment", default="", help="such as example=four-bar")
    parser.add_argument("--click", action="append", default=[], metavar="SELECTOR")
    options = parser.parse_args()
    problems = []
    with harness.serving(harness.built_site()) as url, harness.chromium() as browser:
        size = harness.PHONE if options.phone else harness.LAPTOP
        page = harness.new_context(browser, problems, viewport=size).new_page()
        page.on("console", lambda message: print(f"{message.type}: {message.text}"))
        page.goto(f"{url}#{options.fragment}")
        try:
            harness.wait_ready(page)
            for selector in options.click:
                page.click(selector)
                page.wait_for_timeout(1500)
            page.wait_for_timeout(500)
        finally:
            page.screenshot(path=options.picture, full_page=options.phone)
            print(*problems, sep="\n")
    return bool(problems)


if __name__ == "__main__":
    raise SystemExit(main())
