"""The review page, driven in headless Chromium."""

import json

import pytest

from smtdiac import strip

expect = pytest.importorskip("playwright.sync_api", reason="needs the package playwright").expect

ACTIVE, PASSIVE = "كَتَبَ الدَّرْسَ", "كُتِبَ الدَّرْسُ"
LINE = "😀 كتب الدرس"


@pytest.fixture(scope="module")
def tab(browser):
    context = browser.new_context(permissions=["clipboard-read", "clipboard-write"])
    context.set_default_timeout(120_000)  # for busy machines
    return context.new_page()


@pytest.fixture
def page(tab, url):
    """An empty page. Any script error, breach of the policy or request to another server fails the test."""
    faults = []
    listeners = {
        "pageerror": lambda error: faults.append(error),
        "console": lambda message: "Failed to load" in message.text or faults.append(message.text),
        "request": lambda request: request.url.startswith(url) or faults.append(request.url),
    }
    for event, listener in listeners.items():
        tab.on(event, listener)
    if tab.url == url:
        tab.evaluate("localStorage.clear()")
    tab.goto(url)
    yield tab
    for event, listener in listeners.items():
        tab.remove_listener(event, listener)
    assert not faults


def shows(page, *rows):
    expect(page.locator("#sheet p")).to_have_text(list(rows))
    expect(page.locator("#sheet")).to_have_attribute("aria-busy", "false")


def choose_passive(page):
    page.locator(".word").first.click()
    page.locator("#forms button", has_text="كُتِبَ").click()


def open_file(page, content, name="درس.txt"):
    page.set_input_files("#file", {"name": name, "mimeType": "text/plain", "buffer": content})


def downloaded(page, button):
    with page.expect_download() as download:
        page.click(button)
    return download.value


def test_a_choice_steers_its_neighbour_and_outlives_undo_reload_and_editing(page):
    page.fill("#source", f"{LINE}\nفي الصباح")
    shows(page, f"😀 {ACTIVE}", "فِي الصَّبَاحِ")
    with page.expect_request("**/page/review") as asked:
        choose_passive(page)
    shows(page, f"😀 {PASSIVE}", "فِي الصَّبَاحِ")
    assert [row["text"] for row in json.loads(asked.value.post_data)["rows"]] == [f"{LINE}\n"]
    expect(page.locator(".followed")).to_have_text("الدَّرْسُ")

    page.click("#undo")
    shows(page, f"😀 {ACTIVE}", "فِي الصَّبَاحِ")
    page.keyboard.press("Control+Shift+Z")
    page.reload()
    shows(page, f"😀 {PASSIVE}", "فِي الصَّبَاحِ")

    page.fill("#source", f"كتب الدرس في الصباح.\n🙂 1 {LINE}")
    shows(page, f"{ACTIVE} فِي الصَّبَاحِ.", f"🙂 1 😀 {PASSIVE}")
    page.click(".word.chosen")
    page.click("#release")
    shows(page, f"{ACTIVE} فِي الصَّبَاحِ.", f"🙂 1 😀 {ACTIVE}")


def test_markup_stays_text(page):
    markup = "<script>window.ran = 1</script><img src=x onerror='window.ran = 1'> &amp;"
    page.evaluate("text => navigator.clipboard.writeText(text)", f"{markup}\nكتب الدرس")
    page.press("#source", "Control+V")
    shows(page, markup, ACTIVE)
    page.locator(".word").first.click()
    page.click("#own summary")
    page.fill("#typed", markup)
    page.press("#typed", "Enter")
    expect(page.locator("#typed-problem")).not_to_be_empty()
    page.reload()
    shows(page, markup, ACTIVE)
    assert page.evaluate("window.ran") is None
    assert page.locator("main script, main img").count() == 0


def test_the_keyboard_is_enough(page):
    page.fill("#source", LINE)
    shows(page, f"😀 {ACTIVE}")
    page.focus("#settings-button")
    for key in ("Tab", "End", "ArrowRight", "Enter", "2"):
        page.keyboard.press(key)
    shows(page, f"😀 {PASSIVE}")
    expect(page.locator(".word.chosen")).to_be_focused()
    for key in ("ArrowLeft", "Space", "Escape"):
        page.keyboard.press(key)
    expect(page.locator(".word").last).to_be_focused()
    page.keyboard.press("Control+Z")
    shows(page, f"😀 {ACTIVE}")


def test_the_doubtful_words_are_those_that_the_library_doubts(page, diacritizer):
    text = "كتب الدرس في الصباح\nزرع الجار زيتونا قرب الجدول"
    doubtful = [word.marked for word in diacritizer.analyze(text) if word.confidence < 0.8]
    page.fill("#source", text)
    expect(page.locator(".word.doubtful")).to_have_text(doubtful)
    page.click("#next")
    page.keyboard.press("Enter")
    expect(page.locator(".word.chosen")).to_have_text(doubtful[0])
    expect(page.locator("#sheet")).to_have_attribute("aria-busy", "false")
    page.keyboard.press("n")
    expect(page.locator(".word.doubtful").first).to_be_focused()


def test_a_written_form_is_completed_and_follows_the_style(page):
    page.fill("#source", LINE)
    page.locator(".word").first.click()
    page.click("#own summary")
    page.fill("#typed", "كتب")
    page.locator("#letters button").first.click()
    page.get_by_label("ضمة", exact=True).click()
    page.press("#typed", "Enter")
    shows(page, f"😀 {PASSIVE}")
    page.select_option("#style", "no-endings")
    shows(page, "😀 كُتِب الدَّرْس")
    page.select_option("#style", "pausal")
    shows(page, "😀 كُتِبَ الدَّرْسْ")
    page.click("#copy")
    expect(page.locator("#toast")).to_contain_text("نُسخ")
    assert page.evaluate("navigator.clipboard.readText()") == "😀 كُتِبَ الدَّرْسْ"


def test_a_file_comes_back_marked_and_corrections_make_a_lexicon(page, diacritizer):
    open_file(page, "كتب الدرس\r\n\r\nفي الصباح\r\n".encode("cp1256"))
    choose_passive(page)
    text = downloaded(page, "#download")
    assert text.suggested_filename == "درس.marked.txt"
    assert text.path().read_bytes().decode() == f"{PASSIVE}\r\n\r\nفِي الصَّبَاحِ\r\n"
    page.click("#lexicon-button")
    lexicon = downloaded(page, "#lexicon-save").path()
    assert diacritizer.diacritize("كتب الدرس", lexicon=lexicon) == PASSIVE

    page.click("#lexicon-use")
    expect(page.locator("#lexicon")).to_be_hidden()
    page.fill("#source", "1 كتب الدرس\n2 كتب الدرس")
    shows(page, f"1 {PASSIVE}", f"2 {PASSIVE}")


def test_a_long_text_is_shown_by_pages_and_saved_whole(page):
    text = "كتب الطالب الدرس في دفتره.  😀" * 300 + "\n" + "في الصباح\n" * 100
    open_file(page, text.encode("utf-16"))
    page.click("#page-after")
    expect(page.locator("#sheet p").last).to_have_text("فِي الصَّبَاحِ")
    assert page.locator(".word").count() < 1000
    marked = downloaded(page, "#download").path().read_text(encoding="utf-8")
    assert strip(marked) == text
    assert (marked.count("دَفْتَرِهِ"), marked.count("الصَّبَاحِ")) == (300, 100)


def test_failures_are_explained_and_lose_nothing(page):
    page.click("#language")
    page.route("**/page/review", lambda route: route.abort())
    page.fill("#source", LINE)
    expect(page.locator("#problem")).to_contain_text("does not answer")
    page.unroute("**/page/review")
    page.click("#retry")
    shows(page, f"😀 {ACTIVE}")
    open_file(page, b"%PDF-1.7\n\xe2\xe3\x00")
    expect(page.locator("#problem")).to_contain_text("PDF")
    open_file(page, b" " * 500_001)
    expect(page.locator("#problem")).to_contain_text("500,000 bytes")
    shows(page, f"😀 {ACTIVE}")


@pytest.mark.parametrize(
    ("stored", "key"), [('{"version": 2}', "smtdiac"), ('{"version": 1, "work": {}}', "smtdiac-damaged")]
)
def test_stored_work_that_cannot_be_read_is_not_overwritten(page, stored, key):
    page.evaluate("stored => localStorage.setItem('smtdiac', stored)", stored)
    page.reload()
    expect(page.locator("#problem")).to_be_visible()
    page.fill("#source", LINE)
    shows(page, f"😀 {ACTIVE}")
    assert page.evaluate("key => localStorage.getItem(key)", key) == stored
    page.click("#clear")  # or the page would ask before it is left
