-- Lua runs in WebAssembly, which has no real files or processes. This prelude lets scripts use the machine's.
local call_native, library = ...
local error, assert = error, assert

-- Finds the innermost call that is in a user's script, and not in Needy's own Lua.
local function script_place()
  for level = 2, 200 do
    local info = debug.getinfo(level, 'Sl')
    if not info then break end
    if info.source:sub(1, 1) == '@' then return info.source:sub(2) .. ':' .. info.currentline .. ': ', info end
  end
  return ''
end

local function native(...)
  local ok, value = call_native(...)
  if not ok then error(value, 0) end
  return value
end

-- Calls a native function, and reports a failure as the standard library does: nil, a message and a code.
local function attempt(...)
  local ok, value = call_native(...)
  if not ok then return nil, value, 1 end
  return value == nil or value
end

local File = { __name = 'FILE*' }
File.__index = File

-- A file reads and writes through `get`, `put`, `size` and `finish`.
local function new_file(operations)
  operations.position, operations.ahead, operations.ahead_at = 0, '', 0
  return setmetatable(operations, File)
end

local function nothing() return '' end

local function take(file, length)
  local text = file.get(file.position, length)
  file.position = file.position + #text
  return text
end

local function read_line(file, keeps_end)
  while true do
    local start = file.position - file.ahead_at + 1
    local stop = start >= 1 and file.ahead:find('\n', start, true)
    if stop then
      file.position = file.ahead_at + stop
      return file.ahead:sub(start, keeps_end and stop or stop - 1)
    end
    local wanted = math.max(65536, 2 * (#file.ahead - start))
    file.ahead, file.ahead_at = file.get(file.position, wanted), file.position
    if #file.ahead < wanted and not file.ahead:find('\n', 1, true) then
      return #file.ahead > 0 and take(file, wanted) or nil
    end
  end
end

local function read_one(file, format)
  if type(format) == 'number' then return file.position < file.size() and take(file, format) or nil end
  local kind = format:match('^%*?(.)')
  if kind == 'a' then return take(file, file.size()) end
  if kind == 'l' or kind == 'L' then return read_line(file, kind == 'L') end
  assert(kind == 'n', 'bad format for read: ' .. format)
  local space, word = file.get(file.position, 4096):match('^(%s*)([-+]?[%x.xXpP]*[-+]?%d*)')
  file.position = file.position + #space + #word
  return tonumber(word)
end

function File:read(...)
  assert(not self.closed, 'attempt to use a closed file')
  local formats, values = select('#', ...) > 0 and { ... } or { 'l' }, {}
  for index, format in ipairs(formats) do
    values[index] = read_one(self, format)
    if values[index] == nil then return table.unpack(values, 1, index) end
  end
  return table.unpack(values)
end

function File:write(...)
  assert(not self.closed, 'attempt to use a closed file')
  local text = table.concat({ ... })
  local ok, message = self.put(self.position, text)
  if not ok then return nil, message, 1 end
  self.position, self.ahead = self.position + #text, ''
  return self
end

function File:seek(whence, offset)
  self.position = ({ set = 0, cur = self.position, ['end'] = self.size() })[whence or 'cur'] + (offset or 0)
  return self.position
end

function File:lines(...)
  local formats = { ... }
  return function() return self:read(table.unpack(formats)) end
end

function File:close()
  assert(not self.closed, 'attempt to use a closed file')
  self.closed = true
  return self.finish()
end

function File:flush() return self end
function File:setvbuf() return true end
function File:__close() if not self.closed then self:close() end end
File.__gc = File.__close

local function stream(descriptor)
  local function put(_, text) return attempt('print', descriptor, text) end
  return new_file({ get = nothing, size = function() return 0 end, put = put, finish = nothing })
end

local function ended(result)
  native('print', 2, result.stderr)
  return result.status == 0 or nil, 'exit', result.status
end

io = { stdin = stream(1), stdout = stream(1), stderr = stream(2) }
package.loaded.io = io

function io.open(name, mode)
  local descriptor, message = attempt('open', name, ((mode or 'r'):gsub('b', '')))
  if not descriptor then return nil, name .. ': ' .. message, 2 end
  return new_file({
    get = function(position, length) return native('read', descriptor, position, length) end,
    put = function(position, text) return attempt('write', descriptor, position, text) end,
    size = function() return native('size', descriptor) end,
    finish = function() return attempt('close', descriptor) end,
  })
end

function io.popen(line, mode)
  local result, written = mode ~= 'w' and native('shell', line), {}
  local output = result and result.stdout or ''
  return new_file({
    get = function(position, length) return output:sub(position + 1, position + length) end,
    put = function(_, text) written[#written + 1] = text return true end,
    size = function() return #output end,
    finish = function()
      if result then return ended(result) end
      result = native('shell', line, table.concat(written))
      native('print', 1, result.stdout)
      return ended(result)
    end,
  })
end

local current = { r = io.stdin, w = io.stdout }
local function chooser(mode)
  return function(file)
    current[mode] = type(file) == 'string' and assert(io.open(file, mode)) or file or current[mode]
    return current[mode]
  end
end
io.input, io.output = chooser('r'), chooser('w')
function io.read(...) return current.r:read(...) end
function io.write(...) return current.w:write(...) end
function io.flush() return current.w end
function io.close(file) return (file or current.w):close() end
function io.lines(name, ...) return (name and assert(io.open(name)) or current.r):lines(...) end
function io.type(file) return getmetatable(file) == File and (file.closed and 'closed file' or 'file') or nil end

function io.tmpfile()
  local name = os.tmpname()
  local file = io.open(name, 'w+')
  os.remove(name)
  return file
end

function os.getenv(name) return native('getenv', name) end
function os.remove(name) return attempt('remove', name) end
function os.rename(from, to) return attempt('rename', from, to) end
function os.tmpname() return native('tmpname') end
function os.exit() error('a script cannot end Needy; call error() instead', 0) end

function os.execute(line)
  if not line then return true end
  local result = native('shell', line)
  native('print', 1, result.stdout)
  return ended(result)
end

function print(...)
  local words = table.pack(...)
  for index = 1, words.n do words[index] = tostring(words[index]) end
  io.stdout:write(table.concat(words, '\t'), '\n')
end

function loadfile(name, _, ...)
  local text, message = attempt('script', name)
  if not text then return nil, message end
  return load(text:gsub('^#[^\n]*', ''), '@' .. name, 't', ...)
end

function dofile(name) return assert(loadfile(name))() end

local folders = native('modules')
for index, folder in ipairs(folders) do folders[index] = folder .. '/?.lua;' .. folder .. '/?/init.lua' end
package.path = table.concat(folders, ';') .. ';' .. (os.getenv('LUA_PATH') or '')
package.searchers = {
  package.searchers[1],
  function(name)
    for pattern in package.path:gmatch('[^;]+') do
      local file = pattern:gsub('%?', (name:gsub('%.', '/')))
      if native('isFile', file) then return assert(loadfile(file)), file end
    end
    return 'no file on ' .. package.path
  end,
}

local own = {
  load = dofile,
  defines = function(name) return type(_G[name]) == 'function' end,
  get = function(name) return _G[name] end,
  set = function(name, value) _G[name] = value end,
}
assert(load(library, '=needy'))(native, own)

return function(name, ...)
  local is_raised = false
  local function explain(problem)
    local place, info = script_place()
    local thrower, caller = debug.getinfo(2, 'f').func, debug.getinfo(3, 'S')
    is_raised = (thrower == error or thrower == assert) and info ~= nil and caller.source == info.source
    local message = tostring(problem):gsub('^needy:%d+: ', '')
    -- Lua shortens a long path in its own messages.
    if info and message:sub(1, #info.short_src + 1) == info.short_src .. ':' then
      return info.source:sub(2) .. message:sub(#info.short_src + 1)
    end
    return place .. message
  end
  local ok, value = xpcall(own[name:match('^:(.*)')] or _G[name], explain, ...)
  return ok, value, is_raised
end
