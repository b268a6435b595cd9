-- The parts of Quarto's Markdown that our pages use, for plain Pandoc.
local typst = FORMAT == "typst"
local ICON_COLOURS = {
  ["callout-important"] = "#CC1914", ["callout-warning"] = "#EB9113", ["callout-caution"] = "#FC5300", ["callout-tip"] = "#00A047",
}
local words, colon = { fig = "Figure", tbl = "Table" }, ":"
local has_chapters = false
local counts, names = { fig = 0, tbl = 0 }, {}

local function raw(code) return pandoc.RawBlock("typst", code) end

-- As in Quarto, only a labelled figure or table is numbered. Typst numbers captions itself.
local function number(element, kind)
  local label = element.identifier
  if not label:match("^" .. kind .. "%-") then
    if not typst then return nil end
    return { raw("#[#set figure(numbering: none)"), element, raw("]") }
  end
  counts[kind] = counts[kind] + 1
  names[label] = words[kind] .. "\u{a0}" .. counts[kind]
  if typst then return nil end
  local attributes = { class = "caption-number" }
  if FORMAT == "docx" then
    attributes = { class = "caption-number", label = label, word = words[kind], number = tostring(counts[kind]) }
  end
  local name, caption = pandoc.Span(pandoc.Str(names[label]), attributes), element.caption.long[1]
  local rest = caption and pandoc.Inlines({ pandoc.Str(colon), pandoc.Space() }) .. caption.content or {}
  element.caption.long[1] = pandoc.Plain(pandoc.Inlines(name) .. rest)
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
  local title = div.attributes.title
  if typst then
    local colour = ICON_COLOURS[div.classes[1]]
    local start = pandoc.Blocks(raw("#callout(" .. (colour and 'icon_color: rgb("' .. colour .. '"), ' or "")))
    if title then start:extend({ raw("title: ["), pandoc.Plain(title), raw("],") }) end
    return start .. { raw("body: [") } .. div.content .. { raw("])") }
  end
  if title then div.content:insert(1, pandoc.Div(pandoc.Plain(title), { class = "callout-title" })) end
  div.classes:insert("callout")
  div.attributes.title = nil
  return div
end

local function is_shown(element)
  local when, unless = element.attributes["when-format"], element.attributes["unless-format"]
  local applies = (when == nil or when == FORMAT) and unless ~= FORMAT
  return applies == (element.classes[1] == "content-visible")
end

local function conditional(element)
  local class = element.classes[1]
  if class == "content-visible" or class == "content-hidden" then return is_shown(element) and element.content or {} end
end

local function division(div)
  if (div.classes[1] or ""):match("^callout%-") then return callout(div) end
  return conditional(div)
end

local function reference(cite)
  local label = cite.citations[1].id
  if names[label] then return pandoc.Link(names[label], "#" .. label, "", { class = "cross-reference" }) end
  if words[label:match("^(%a+)%-")] then error("no figure or table is labelled " .. label) end
  return cite.content
end

local function link(element)
  if element.target:match("^%a+:") or not element.target:match("%.qmd") then return nil end
  element.target = element.target:gsub("%.qmd$", ".html"):gsub("%.qmd#", ".html#")
  return element
end

-- As in Quarto, a document's top headings are the pages' second level, unless it has chapters.
local function heading(element)
  if FORMAT == "html" or has_chapters then return nil end
  element.level = math.max(element.level - 1, 1)
  return element
end

local function read_metadata(meta)
  local text = pandoc.utils.stringify
  if meta.crossref then words = { fig = text(meta.crossref["fig-title"]), tbl = text(meta.crossref["tbl-title"]) } end
  if meta.lang and text(meta.lang) == "fr" then colon = "\u{a0}:" end
  meta["toc-title"] = meta["toc-title"] or "On this page"
  meta.pagetitle = pandoc.Inlines(text(meta.title) .. (meta.subtitle and ": " .. text(meta.subtitle) or ""))
end

-- A walk takes long where there are big tables, so there are as few as can be.
function Pandoc(document)
  read_metadata(document.meta)
  has_chapters = document.blocks:find_if(function(block) return block.t == "Header" and block.level == 1 end) ~= nil
  return document
    :walk({ Div = division, Header = heading })
    :walk({ Figure = function(figure) return number(figure, "fig") end, Table = function(table) return number(table, "tbl") end })
    :walk({ Cite = reference, Link = link, Image = image, Span = conditional })
end
