// Jest's jsdom environment hides some of Node's globals. The built modules reach those through this object.
const find = (name) => globalThis[name] ?? globalThis.process?.getBuiltinModule?.('node:vm').runInThisContext(name);

export const sandboxGlobals = /* @__PURE__ */ new Proxy({}, { get: (_, name) => find(name) });
