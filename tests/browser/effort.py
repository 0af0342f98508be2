"""Counts what a page's user has to do, from the browser's own events."""

# Each field once to a page, be it typed in, ticked or chosen from. One that a script fills sends no event.
WATCH_FIELDS = """
const touched = new Set();
addEventListener("input", ({ target }) => {
  if (!touched.has(target)) window.noteField(target.name || target.id, target.type);
  touched.add(target);
}, true);
"""


class Effort:
    def __init__(self, page):
        self.page, self.loads, self.fields, self.pdfs, self.uploads = page, [], [], 0, 0
        page.expose_function("noteField", self._note_field)
        page.add_init_script(WATCH_FIELDS)
        page.on("domcontentloaded", lambda _: self.loads.append(page.url))

    def _note_field(self, name, kind):
        if kind == "file":
            self.uploads += 1
        else:
            self.fields.append(name)

    def print(self, link):
        self.pdfs += 1
        return self.page.request.get(self.page.get_by_role("link", name=link).get_attribute("href")).body()
