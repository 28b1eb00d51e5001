"""Times a page in a headless Chromium, which draws in software where there is no graphics card."""
import os
import time

# Reading the picture waits until it has really been drawn.
DRAWN = """
const done = arguments[0], stage = () => document.querySelector('.stage[aria-busy=false] canvas');
(function poll() { stage() ? done(stage().toDataURL().length) : setTimeout(poll, 5); })();
"""


def seconds(path):
    """From opening the file until the model is drawn; and for a solid, from choosing a cut until that is drawn."""
    from selenium import webdriver
    from selenium.webdriver.chrome.service import Service

    options = webdriver.ChromeOptions()
    for word in ["--headless", "--window-size=1280,900", "--enable-unsafe-swiftshader", "--disable-background-networking"] + ["--no-sandbox"] * (os.geteuid() == 0):
        options.add_argument(word)
    with webdriver.Chrome(service=Service("chromedriver"), options=options) as browser:
        start = time.perf_counter()
        browser.get(path.as_uri())
        browser.execute_async_script(DRAWN)
        shown = time.perf_counter()
        is_solid = browser.execute_script("const cut = document.querySelector('#cut'); if (cut) { cut.value = 'y'; cut.onchange(); } return !!cut;")
        browser.execute_async_script(DRAWN)
        return shown - start, time.perf_counter() - shown if is_solid else ""
