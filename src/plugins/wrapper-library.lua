-- The globals of a command wrapper.
local native = ...

bcache = {}
package.loaded.bcache = bcache
for _, name in ipairs(native('bcache')) do
  bcache[name] = function(...) return native(name, ...) end
end

-- Every standard library is already loaded, so this function only checks the name.
function require_std(name)
  if name ~= '*' and not package.loaded[name] then error('there is no standard library "' .. tostring(name) .. '"', 0) end
  return package.loaded[name]
end
