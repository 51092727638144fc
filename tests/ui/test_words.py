import pytest
from markdown_it import MarkdownIt

from fieldroutes.exports import Wording
from fieldroutes.model.message import Message, Remark
from fieldroutes.ui import words
from fieldroutes.ui.words import escape
from tests.ui.samples import HOSTILE

MORE = ["# 1", "- a", "1. May", "2027) x", "![a](b)", "a &amp; b", "C:\\new", "> q", "a|b", "---"]


@pytest.mark.parametrize("text", HOSTILE + MORE)
def test_escaped_text_is_one_plain_paragraph(text):
    opening, inline, _ = MarkdownIt("commonmark").enable("strikethrough").parse(escape(text))
    assert opening.type == "paragraph_open"
    assert {child.type for child in inline.children} == {"text"}
    assert "".join(child.content for child in inline.children).replace("\u2060", "") == text


@pytest.mark.parametrize("text", [":smile:", ":red[x]", ":100:", "a -> b", "www.shop.example"])
def test_streamlits_own_shortcuts_are_parted(text):
    assert text not in escape(text).replace("\\", "")


def test_ordinary_sentences_are_left_alone():
    assert escape("Ana, 09:30: 1.5 km (on foot).") == "Ana, 09:30: 1.5 km (on foot)."


@pytest.mark.parametrize("language", ["en", "es", "pt"])
def test_options_of_the_command_line_are_left_off_but_not_a_users_brackets(language, monkeypatch):
    monkeypatch.setattr(words, "wording", lambda: Wording(language))
    remedy = Message("Let colleagues cover tied shops (--cover-tied), or allow another rep.")
    shown = words.plain(Remark(words.as_typed("Bar (--x)"), remedy))
    assert shown.startswith("Bar (--x) ") and shown.count("(") == 1
    assert ("colleagues" in shown) == (language == "en")
