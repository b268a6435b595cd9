"""A stock's name, from the titles of its files. Most titles also say what the file holds, and when it was made."""

import re
from collections import Counter

from yearclass.inputs.finding.offer import Sources
from yearclass.inputs.formats.tables.labels import folded
from yearclass.inputs.sheets import Sheet

_LONGEST = 80
_SPECIES = re.compile(
    r"\b(cod|haddock|whiting|saithe|pollack|pollock|hake|ling|tusk|sole|plaice|turbot|brill|flounder|dab|witch|megrim|"
    r"halibut|herring|sprat|sardine|sardinella|pilchard|anchovy|mackerel|capelin|sandeel|pout|menhaden|tuna|bluefin|"
    r"albacore|skipjack|yellowfin|yellowtail|bigeye|swordfish|redfish|rockfish|anglerfish|monkfish|mullet|bass|seabass|"
    r"bream|seabream|snapper|grouper|scup|salmon|nephrops|shrimp|morue|cabillaud|merlu|merlan|eglefin|plie|hareng|"
    r"anchois|maquereau|chinchard|thon|baudroie|rouget|merluza|bacalao|sardina|anchoa|jurel|caballa|lenguado|pescada|"
    r"nasello|torsk|sild|kabeljau|hering)\b|\b[a-z]{3}\.27\.[0-9]"
)
_CONTENTS = (
    "catch(?:es)?|landings?|landed|discards?|numbers?|nos|weights?|wts?|mean|total|natural|mortality|maturity|mature|"
    "ogive|proportions?|prop|fraction|spawning(?= time|$)|before|tuning|surveys?|fleets?|index|indices|data|files?|"
    "stock(?=[ .](?:weight|wt|mean))|"
    "input|ages?|thousands?|millions?|kg|kilograms?|grams?|tonnes?|units?|canum|caton|weca|west(?=:|$)|natmor|matprop|"
    "[fm]prop|updated|calculated|auto written|ices format|run ?name|captures?|poids|nombres?|effectifs|capturas?"
)
_DATE = r"\d{1,4}[/.-]\w{2,3}[/-]\d{2,4}( \d\d:\d\d(:\d\d)?)?|\d{1,2} [a-z]{3} \d{2,4}|\d{4} ?- ?\d{4}"
_REMARK = re.compile(rf"[(\[][^()\[\]]*\b({_CONTENTS}|{_DATE})\b[^()\[\]]*[)\]]?|\b({_DATE})\b", re.IGNORECASE)
_BREAK = re.compile(rf"[;:=]| - |\. |\b(?:{_CONTENTS})\b", re.IGNORECASE)
_EDGE = r"(?:[\s,./\"'#-]|\b(?:at|in|of|for|the|by|and|from|de|du|des|en|aux)\b)+"
_EDGES = re.compile(rf"^{_EDGE}|{_EDGE}$", re.IGNORECASE)


def stock_name(sources: Sources) -> str:
    """Empty if no title gives one."""
    if sources.bundle and sources.bundle.title:
        return _without_remarks(sources.bundle.title)
    sheets = dict.fromkeys(source.sheet for found in sources.found.values() for source in found)
    return name_in_titles(_title(sources.index) if sources.index else "", [_title(sheet) for sheet in sheets])


def name_in_titles(of_index: str, of_files: list[str]) -> str:
    """The index file's title if it names a fish; or the phrase that does so most often; or one that most share."""
    own = _without_remarks(of_index)
    phrases = Counter(phrase for title in (of_index, *of_files) for phrase in _phrases(title))
    of_fish = [phrase for phrase in (*_phrases(of_index), *dict(phrases.most_common())) if _names_a_fish(phrase)]
    if of_fish:
        return of_fish[0]
    if own and not re.search(rf"\b({_CONTENTS})\b", own, re.IGNORECASE):
        return own
    shared = [phrase for phrase, count in phrases.most_common() if count > max(1, len(of_files) / 2)]
    return next(iter(shared), "")


def _title(sheet: Sheet) -> str:
    """A table's is a first line with one cell."""
    if sheet.heading:
        return sheet.heading.title
    cells = [cell for cell in re.split(r"[,\t]|;(?! )", sheet.text[:500].lstrip().partition("\n")[0]) if cell.strip()]
    return cells[0] if len(cells) == 1 and not re.search(r"\d\s+\d", cells[0]) else ""


def _without_remarks(title: str) -> str:
    return " ".join(_REMARK.sub(" ", title[:300]).split()).strip(' -,;"')


def _phrases(title: str) -> list[str]:
    if re.search(r"\.(dat|txt|csv)\b", title, re.IGNORECASE):  # a program wrote the file's path
        return []
    phrases = [_EDGES.sub("", piece or "") for piece in _BREAK.split(_without_remarks(title))]
    balanced = [phrase for phrase in phrases if phrase.count("(") == phrase.count(")") and len(phrase) <= _LONGEST]
    return list(dict.fromkeys(phrase for phrase in balanced if re.search(r"[^\W\d]{3}", phrase)))


def _names_a_fish(phrase: str) -> bool:
    return _SPECIES.search(folded(phrase)) is not None
