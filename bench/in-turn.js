/** Gives `call` the next of the inputs each time. Import an instance for each callee, as with timed-loop.js. */
export function inTurn(call) {
  let turn = 0;
  return (inputs) => {
    if (turn === inputs.length) turn = 0;
    return call(inputs[turn++]);
  };
}
