/** Makes each slow fixture once. Callers share the result, so none may change it. */
export function remembered<Input, Result>(make: (input: Input) => Result): (input: Input) => Result {
  const known = new Map<string, Result>();
  return (input) => {
    const key = JSON.stringify(input);
    const result = known.get(key) ?? make(input);
    known.set(key, result);
    return result;
  };
}
