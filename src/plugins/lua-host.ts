import { isUtf8 } from 'node:buffer';
import path from 'node:path';
import { LuaFactory, LuaType, type LuaWasm } from 'wasmoon';
import { messageOf } from '../base/errors.js';
import { type LuaValue, textOf } from './lua-values.js';
import prelude from './prelude.lua';

/** Functions that Lua may call. An error that a function throws becomes a Lua error at the script's line. */
export type Natives = Record<string, (...args: never[]) => unknown>;

export class LuaError extends Error {
  /** `isRaised` is true if the script called `error` on purpose, and false if the script has a mistake. */
  constructor(
    message: string,
    readonly isRaised: boolean,
  ) {
    super(message);
  }
}

/** No real value is nested this deeply. The limit stops the endless conversion of a table that contains itself. */
const MAX_DEPTH = 32;

/**
 * wasmoon's own conversions end a string at its first NUL and assume UTF-8, so Needy copies strings through this memory
 * itself.
 */
interface Memory {
  HEAPU8: Uint8Array;
  _malloc(size: number): number;
  _free(pointer: number): void;
  _lua_tolstring(state: number, index: number, length: number): number;
  _lua_pushlstring(state: number, pointer: number, length: number): number;
  addFunction(callback: (state: number) => number, signature: string): number;
}

/** One Lua state, whose `io`, `os` and `require` act through the natives. */
export class Lua {
  private readonly state: number;
  private readonly memory: Memory;

  private constructor(
    private readonly api: LuaWasm,
    private readonly natives: Natives,
  ) {
    this.state = api.luaL_newstate();
    this.memory = api.module as unknown as Memory;
  }

  /** Makes a new Lua state. `library` is Lua text that sets up the globals for one kind of script. */
  static async open(library: string, natives: Natives): Promise<Lua> {
    const lua = new Lua(await new LuaFactory(path.join(import.meta.dirname, 'glue.wasm')).getLuaModule(), natives);
    const { api, state, memory } = lua;
    api.luaL_openlibs(state);
    api.luaL_loadbufferx(state, prelude, Buffer.byteLength(prelude), '=needy', 't');
    api.lua_pushcclosure(
      state,
      memory.addFunction((caller) => lua.callNative(caller), 'ii'),
      0,
    );
    lua.push(state, library);
    // The prelude returns a function through which every later call is made. That function stays at the bottom of the
    // stack.
    if (Number(api.lua_pcallk(state, 2, 1, 0, 0, null)) !== 0) throw new Error(textOf(lua.read(state, -1)));
    return lua;
  }

  /** Calls a global function. A name that begins with a colon calls a function of the prelude instead. */
  call(name: string, ...args: unknown[]): LuaValue {
    const { api, state } = this;
    api.lua_checkstack(state, args.length + 2);
    api.lua_pushvalue(state, 1);
    for (const value of [name, ...args]) this.push(state, value);
    try {
      if (Number(api.lua_pcallk(state, args.length + 1, 3, 0, 0, null)) !== 0)
        throw new LuaError(textOf(this.read(state, -1)), false);
      if (!this.read(state, 2)) throw new LuaError(textOf(this.read(state, 3)), this.read(state, 4) === true);
      return this.read(state, 3);
    } finally {
      api.lua_settop(state, 1);
    }
  }

  defines(name: string): boolean {
    return this.call(':defines', name) === true;
  }

  private callNative(state: number): number {
    let answer: unknown[];
    try {
      const [name, ...args] = Array.from({ length: this.api.lua_gettop(state) }, (_, index) =>
        this.read(state, index + 1),
      );
      answer = [true, this.natives[name as string]!(...(args as never[]))];
    } catch (error) {
      answer = [false, messageOf(error)];
    }
    for (const value of answer) this.push(state, value);
    return 2;
  }

  private push(state: number, value: unknown): void {
    const { api, memory } = this;
    api.lua_checkstack(state, 4);
    if (typeof value === 'string' || value instanceof Uint8Array) {
      const bytes = Buffer.from(value);
      const pointer = memory._malloc(bytes.length + 1);
      memory.HEAPU8.set(bytes, pointer);
      memory._lua_pushlstring(state, pointer, bytes.length);
      memory._free(pointer);
    } else if (typeof value === 'boolean') api.lua_pushboolean(state, Number(value));
    else if (Number.isSafeInteger(value)) api.lua_pushinteger(state, BigInt(value as number));
    else if (typeof value === 'number') api.lua_pushnumber(state, value);
    else if (value === null || typeof value !== 'object') api.lua_pushnil(state);
    else {
      api.lua_createtable(state, 0, 0);
      for (const [key, member] of Object.entries(value)) {
        this.push(state, Array.isArray(value) ? Number(key) + 1 : key);
        this.push(state, member);
        api.lua_rawset(state, -3);
      }
    }
  }

  private read(state: number, index: number, depth = 0): LuaValue {
    const { api, memory } = this;
    const type = api.lua_type(state, index);
    if (type === LuaType.Boolean) return api.lua_toboolean(state, index) !== 0;
    if (type === LuaType.Number) return api.lua_tonumberx(state, index, null);
    if (type === LuaType.String) {
      const start = memory._lua_tolstring(state, index, 0);
      const bytes = Buffer.from(memory.HEAPU8.subarray(start, start + Number(api.lua_rawlen(state, index))));
      return isUtf8(bytes) ? bytes.toString() : bytes;
    }
    if (type !== LuaType.Table) return undefined;
    if (depth > MAX_DEPTH) throw new LuaError('a table is nested too deeply, or holds itself', false);
    const table = api.lua_absindex(state, index);
    const members = new Map<LuaValue, LuaValue>();
    api.lua_checkstack(state, 4);
    for (api.lua_pushnil(state); api.lua_next(state, table) !== 0; api.lua_settop(state, -2))
      members.set(this.read(state, -2, depth + 1), this.read(state, -1, depth + 1));
    const keys = [...members.keys()];
    if (keys.every((_, position) => members.has(position + 1)))
      return keys.map((_, position) => members.get(position + 1));
    return Object.fromEntries(keys.map((key) => [textOf(key), members.get(key)]));
  }
}
