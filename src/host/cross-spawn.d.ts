// The package has no types. Its function takes the same arguments as Node's own.
declare module 'cross-spawn' {
  const spawn: typeof import('node:child_process').spawn;
  export default spawn;
}
