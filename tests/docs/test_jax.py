"""The examples that need JAX, which has an environment of its own."""

import test_pages

from fences import PAGES, blocks


class Jax(test_pages.PageTest):
    def test_its_recipes(self):
        found = [(page, each) for page in PAGES for each in blocks(page)]
        found = [(page, block) for page, block in found if test_pages.needs_jax(block)]
        self.assertTrue(found)
        for page, block in found:
            self.check_session(page, block, {})
