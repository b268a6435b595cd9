-- Follows quarto.lua for a Word document: paragraph styles, pictures, and the fields that number and refer.
local CALLOUTS = {
  ["callout-note"] = "Callout",
  ["callout-tip"] = "Callout",
  ["callout-warning"] = "Warning",
  ["callout-caution"] = "Warning",
  ["callout-important"] = "Important",
}
local STYLES = { ["small-print"] = "Small Print", ["table-notes"] = "Table Note", worked = "Worked Example" }
local chapters = pandoc.List()

local function xml(code) return pandoc.RawInline("openxml", code) end

local function field_mark(kind) return xml('<w:r><w:fldChar w:fldCharType="' .. kind .. '"/></w:r>') end

local function field_start(instruction)
  local code = xml('<w:r><w:instrText xml:space="preserve"> ' .. instruction .. " </w:instrText></w:r>")
  return pandoc.Inlines({ field_mark("begin"), code, field_mark("separate") })
end

-- It shows its content until Word brings it up to date.
local function field(instruction, content) return field_start(instruction) .. pandoc.Inlines(content) .. { field_mark("end") } end

local function styled(style, blocks) return pandoc.Div(blocks, { ["custom-style"] = style }) end

-- Pandoc gives the items of a tight list its own style, unless they are paragraphs.
local function with_lists(blocks, style)
  local function restyle(list)
    return list:walk({ Plain = function(item) return styled(style, pandoc.Para(item.content)) end })
  end
  return blocks:walk({ BulletList = restyle, OrderedList = restyle })
end

local function contents(title)
  local lines = pandoc.Blocks({})
  for _, chapter in ipairs(chapters) do
    lines:insert(pandoc.Para(pandoc.Link(chapter.content, "#" .. chapter.identifier)))
  end
  if #lines == 0 then return {} end
  -- Without page numbers, which only Word could tell.
  lines[1].content = field_start('TOC \\o "1-1" \\h \\n') .. lines[1].content
  lines[#lines].content:insert(field_mark("end"))
  return { styled("TOC Heading", pandoc.Para(title)), styled("toc 1", lines) }
end

local function division(div)
  local class = div.classes[1]
  if class == "contents" then return contents(div.attributes.title) end
  if STYLES[class] then return styled(STYLES[class], with_lists(div.content, STYLES[class])) end
  local style = CALLOUTS[class]
  if not style then return nil end
  local title = div.content[1]
  if title and title.t == "Div" and title.classes[1] == "callout-title" then
    div.content[1] = styled(style .. " Title", pandoc.Para(title.content[1].content))
  end
  return styled(style, with_lists(div.content, style .. " List"))
end

-- Word's own name for the target of a cross-reference. Its number is clear of those that Pandoc gives.
local bookmarks, bookmark_count = {}, 0
local function bookmark(label)
  if not bookmarks[label] then
    bookmark_count = bookmark_count + 1
    bookmarks[label] = 9000000 + bookmark_count
  end
  return bookmarks[label]
end

local function caption_number(span)
  if span.classes[1] ~= "caption-number" then return nil end
  local word, id = span.attributes.word, bookmark(span.attributes.label)
  local start = xml(('<w:bookmarkStart w:id="%d" w:name="_Ref%d"/>'):format(id, id))
  local number = field("SEQ " .. word .. " \\* ARABIC", { pandoc.Str(span.attributes.number) })
  return pandoc.Inlines({ start, pandoc.Str(word .. "\u{a0}") }) .. number .. { xml(('<w:bookmarkEnd w:id="%d"/>'):format(id)) }
end

local function link(element)
  if element.classes[1] == "cross-reference" then
    return field("REF _Ref" .. bookmark(element.target:sub(2)) .. " \\h", element.content)
  end
  -- The document travels without the site's files.
  if not element.target:match("^%a+:") and not element.target:match("^#") then return element.content end
end

-- Each SVG has a PNG beside it.
local function image(element)
  if not element.src:lower():match("%.svg$") then return nil end
  if not element.attributes.width and not element.attributes.height then
    local _, svg = pandoc.mediabag.fetch(element.src)
    local known, size = pcall(pandoc.image.size, svg)
    element.attributes.width = known and (size.width / size.dpi_horz .. "in") or "100%"
  end
  element.src = element.src .. ".png"
  return element
end

function Pandoc(document)
  chapters = document.blocks:filter(function(block) return block.t == "Header" and block.level == 1 end)
  local blocks = document.blocks:walk({ Div = division, Span = caption_number, Link = link, Image = image })
  -- Pandoc would keep the rest among the document's properties.
  local meta = { title = document.meta.title, subtitle = document.meta.subtitle, lang = document.meta.lang }
  if pandoc.utils.stringify(meta.lang or "en") == "en" then meta.lang = "en-GB" end
  return pandoc.Pandoc(blocks, meta)
end
