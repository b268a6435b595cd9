-- The parts of Quarto's Markdown that our pages use, for plain Pandoc.
local typst = FORMAT == "typst"
local WORDS = {
  en = { fig = "Figure", tbl = "Table", colon = ":", contents = "On this page" },
  es = { fig = "Figura", tbl = "Tabla", colon = ":", contents = "En esta página" },
  fr = { fig = "Figure", tbl = "Tableau", colon = "\u{a0}:", contents = "Sur cette page" },
}
local has_chapters, wording = false, WORDS.en
local counts, names = { fig = 0, tbl = 0 }, {}

local function raw(code) return pandoc.RawBlock("typst", code) end

-- Typst numbers captions itself.
local function number(element, kind)
  counts[kind] = counts[kind] + 1
  local name = wording[kind] .. "\u{a0}" .. counts[kind]
  names[element.identifier] = name
  local caption = element.caption.long[1]
  if caption and not typst then
    caption.content = pandoc.Inlines({ pandoc.Str(name .. wording.colon), pandoc.Space() }) .. caption.content
  end
  return element
end

local function image(element)
  local alternative = element.attributes["fig-alt"]
  if not alternative then return nil end
  element.attributes["fig-alt"] = nil
  element.caption = pandoc.Inlines(alternative)
  return element
end

local function callout(div)
  local title = div.attributes.title or ""
  if typst then
    local alarm = div.classes[1] == "callout-important" and 'icon_color: rgb("#CC1914"), ' or ""
    return pandoc.Blocks({ raw("#callout(" .. alarm .. "title: ["), pandoc.Plain(title), raw("], body: [") }) .. div.content .. { raw("])") }
  end
  div.content:insert(1, pandoc.Div(pandoc.Plain(title), { class = "callout-title" }))
  div.classes:insert("callout")
  div.attributes.title = nil
  return div
end

local function division(div)
  local class = div.classes[1] or ""
  if class:match("^callout%-") then return callout(div) end
  if class == "content-visible" then return div.attributes["when-format"] == FORMAT and div.content or {} end
end

local function reference(cite)
  local id = cite.citations[1].id
  if names[id] then return pandoc.Link(names[id], "#" .. id) end
  if counts[id:match("^(%a+)%-")] then error("no figure or table is labelled " .. id) end
  return cite.content
end

local function link(element)
  if not element.target:match("^%a+:") then element.target = element.target:gsub("%.qmd$", ".html"):gsub("%.qmd#", ".html#") end
  return element
end

-- As in Quarto, the PDF's top headings are the pages' second level, unless it has chapters.
local function heading(element)
  if typst and not has_chapters then element.level = element.level - 1 end
  return element
end

local function page_title(meta)
  local words = pandoc.utils.stringify(meta.title)
  if meta.subtitle then words = words .. ": " .. pandoc.utils.stringify(meta.subtitle) end
  wording = WORDS[pandoc.utils.stringify(meta.lang or "en")] or WORDS.en
  meta["contents-title"] = wording.contents
  meta.pagetitle = pandoc.Inlines(words)
  return meta
end

return {
  { Header = function(element) has_chapters = has_chapters or element.level == 1 end },
  { Div = division, Image = image, Header = heading, Meta = page_title },
  { Figure = function(figure) return number(figure, "fig") end, Table = function(table) return number(table, "tbl") end },
  { Cite = reference, Link = link },
}
