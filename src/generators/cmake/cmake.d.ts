/** The build bundles a CMake file as its text. */
declare module '*.cmake' {
  const text: string;
  export default text;
}
