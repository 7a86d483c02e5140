/** The validators that the build compiles from schemas/. */
declare module '#validators/*' {
  const validate: import('ajv').ValidateFunction;
  export default validate;
}
