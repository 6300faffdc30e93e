// Translates the compiled kernels to JavaScript, operation for operation, so that both give the same bits. Binaryen's own
// wasm2js has no SIMD. This knows only what the kernels use, and any other instruction fails the build.
import binaryen from "assemblyscript/binaryen";

const comparison = (sign) => (a, b) => `+(${a} ${sign} ${b})`;
const unsigned = (sign) => (a, b) => `+(${a} >>> 0 ${sign} ${b} >>> 0)`;

/** The instructions without effects. One on `f64x2` is that on `f64`, in each lane. */
const OPERATIONS = {
  "i32.add": (a, b) => `${a} + ${b} | 0`,
  "i32.sub": (a, b) => `${a} - ${b} | 0`,
  "i32.mul": (a, b) => `Math.imul(${a}, ${b})`,
  "i32.and": (a, b) => `${a} & ${b}`,
  "i32.or": (a, b) => `${a} | ${b}`,
  "i32.shl": (a, b) => `${a} << ${b}`,
  "i32.shr_u": (a, b) => `${a} >>> ${b} | 0`,
  "i32.eqz": (a) => `+!${a}`,
  "i32.eq": comparison("==="),
  "i32.ne": comparison("!=="),
  "i32.lt_u": unsigned("<"),
  "i32.le_u": unsigned("<="),
  "i32.gt_u": unsigned(">"),
  "i32.ge_u": unsigned(">="),
  "i32.trunc_sat_f64_u": (a) => `Math.min(Math.max(${a}, 0), 4294967295) | 0`,
  "f64.add": (a, b) => `${a} + ${b}`,
  "f64.sub": (a, b) => `${a} - ${b}`,
  "f64.mul": (a, b) => `${a} * ${b}`,
  "f64.div": (a, b) => `${a} / ${b}`,
  "f64.neg": (a) => `-${a}`,
  "f64.abs": (a) => `Math.abs(${a})`,
  "f64.sqrt": (a) => `Math.sqrt(${a})`,
  "f64.max": (a, b) => `Math.max(${a}, ${b})`,
  "f64.pmax": (a, b) => `pmax(${a}, ${b})`,
  "f64.pmin": (a, b) => `pmin(${a}, ${b})`,
  "f64.nearest": (a) => `nearest(${a})`,
  "f64.copysign": (a, b) => `copysign(${a}, ${b})`,
  "f64.eq": comparison("==="),
  "f64.ne": comparison("!=="),
  "f64.gt": comparison(">"),
};

const HELPERS = `
const pmax = (a, b) => (a < b ? b : a);
const pmin = (a, b) => (b < a ? b : a);
const copysign = (a, b) => (b < 0 || 1 / b < 0 ? -Math.abs(a) : Math.abs(a));
const nearest = (a) => (Math.abs(a) < 2 ** 52 ? copysign(Math.abs(a) + 2 ** 52 - 2 ** 52, a) : a);`;

const lanesOf = (name, type) => (type === "v128" ? [`${name}a`, `${name}b`] : [name]);

/** A function's signature and instructions, from its text. */
function parseFunction(text) {
  const [head, ...lines] = text.split("\n").map((line) => line.trim());
  const variables = (kind) => [...text.matchAll(new RegExp(`\\(${kind} (\\S+) (\\w+)\\)`, "g"))].map((m) => m.slice(1));
  const [name] = head.split(" ");
  if (head.includes("(result v128")) throw new Error(`${name} returns two lanes, which JavaScript cannot`);
  return {
    name: `f${name}`,
    parameters: variables("param"),
    locals: variables("local"),
    hasResult: head.includes("(result"),
    instructions: lines.filter((line) => /^\w/.test(line)).map((line) => line.split(" ")),
  };
}

/** Runs the stack machine on expressions. A value is a list of them: one for a number, and two for a `v128`. */
function translate({ name, parameters, locals, hasResult, instructions }, functions) {
  const types = new Map([...parameters, ...locals]);
  const variable = (id) => lanesOf(id, types.get(id));
  const code = [];
  const blocks = [];
  let stack = [];
  let temporaries = 0;

  const pop = (count) => stack.splice(stack.length - count);
  const push = (...lanes) => stack.push(lanes.map((lane) => `(${lane})`));
  const keep = (expression) => {
    if (/^(t\d+|\(-?\d+\))$/.test(expression)) return expression;
    code.push(`const t${temporaries} = ${expression};`);
    return `t${temporaries++}`;
  };
  /** What is on the stack is evaluated first, since the statement may change what it reads. */
  const emit = (statement) => {
    stack = stack.map((value) => value.map(keep));
    code.push(statement);
  };
  const assign = (targets, value) => {
    const sources = value.length > 1 ? value.map(keep) : value;
    emit(targets.map((target, lane) => `${target} = ${sources[lane]};`).join(" "));
  };
  /** Every access is aligned to the size of its numbers. */
  const cells = (type, [address], [offset = "offset=0"]) => {
    const at = offset === "offset=0" ? address : `${address} + ${/^offset=(\d+)$/.exec(offset)[1]}`;
    if (type !== "v128") return [type === "i32" ? `integers[${at} >> 2]` : `doubles[${at} >> 3]`];
    const first = keep(`${at} >> 3`);
    return [`doubles[${first}]`, `doubles[${first} + 1]`];
  };
  const open = (kind, words, statement) => {
    const type = /\(result (\w+)/.exec(words.join(" "))?.[1];
    const result = type && lanesOf(`t${temporaries++}`, type);
    if (result) emit(`let ${result.map((lane) => `${lane} = 0`).join(", ")};`);
    const label = words[0]?.startsWith("$") ? words[0] : undefined;
    emit(`${label ? `${label}: ` : ""}${statement} {`);
    blocks.push({ kind, label, result, outside: stack });
    stack = [];
  };
  const leave = ({ result }) => result && stack.length > 0 && assign(result, stack.pop());
  const branch = (label, condition) => {
    const { kind, result } = blocks.findLast((block) => block.label === label);
    emit("");
    if (result && kind !== "loop") assign(result, stack.at(-1));
    emit(`${condition ? `if (${condition}) ` : ""}${kind === "loop" ? "continue" : "break"} ${label};`);
  };

  const others = {
    "local.get": ([id]) => stack.push(variable(id)),
    "local.set": ([id]) => assign(variable(id), stack.pop()),
    "local.tee": ([id]) => {
      assign(variable(id), stack.pop());
      stack.push(variable(id));
    },
    "v128.const": ([, ...words]) => {
      const lanes = [...new Float64Array(Uint32Array.from(words, Number).buffer)];
      push(...lanes.map((lane) => (Object.is(lane, -0) ? "-0" : lane)));
    },
    "v128.load64_splat": (words) => stack.push(Array(2).fill(keep(cells("f64", stack.pop(), words)[0]))),
    // Its operand is a comparison, whose lanes are 0 or 1 here.
    "v128.any_true": () => push(`+!!(${stack.pop().join(" || ")})`),
    "f64x2.splat": () => stack.push(Array(2).fill(keep(stack.pop()[0]))),
    "f64x2.extract_lane": ([lane]) => stack.push([stack.pop()[lane]]),
    "f64x2.replace_lane": ([lane]) => {
      const [pair, [value]] = pop(2);
      stack.push(pair.with(lane, value));
    },
    "i8x16.shuffle": (bytes) => {
      if (bytes.some((byte, k) => byte % 8 !== k % 8)) throw new Error("A shuffle must move whole doubles");
      const lanes = pop(2).flat();
      stack.push([lanes[bytes[0] / 8], lanes[bytes[8] / 8]]);
    },
    "memory.fill": () => {
      const [start, value, length] = pop(3).flat().map(keep);
      emit(`bytes.fill(${value}, ${start}, ${start} + ${length});`);
    },
    select: () => {
      const [first, second, [condition]] = pop(3);
      const chosen = keep(condition);
      push(...first.map((lane, k) => `${chosen} ? ${lane} : ${second[k]}`));
    },
    drop: () => stack.pop(),
    call: ([id]) => {
      const callee = functions.find((other) => other.name === `f${id}`);
      const call = `${callee.name}(${pop(callee.parameters.length).flat().join(", ")})`;
      emit(callee.hasResult ? "" : `${call};`);
      if (callee.hasResult) stack.push([keep(call)]);
    },
    return: () => emit(`return ${hasResult ? stack.pop() : ""};`),
    block: (words) => open("block", words, ""),
    loop: (words) => open("loop", words, "for (;;)"),
    if: (words) => open("if", words, `if (${stack.pop()})`),
    else: () => {
      leave(blocks.at(-1));
      code.push("} else {");
    },
    end: () => {
      const block = blocks.pop();
      leave(block);
      code.push(block.kind === "loop" ? "break; }" : "}");
      stack = block.result ? [...block.outside, block.result] : block.outside;
    },
    br: ([label]) => branch(label),
    br_if: ([label]) => branch(label, stack.pop()[0]),
  };

  for (const [instruction, ...words] of instructions) {
    const [type, action] = instruction.split(".");
    const operation = OPERATIONS[instruction.replace("f64x2", "f64")];
    if (others[instruction]) others[instruction](words);
    else if (operation) {
      const operands = pop(operation.length);
      push(...operands[0].map((_, lane) => operation(...operands.map((operand) => operand[lane]))));
    } else if (!["i32", "f64", "v128"].includes(type)) throw new Error(`No JavaScript for ${instruction}`);
    else if (action === "const") push(words[0].replace("inf", "Infinity"));
    else if (action === "load") stack.push(cells(type, stack.pop(), words));
    else if (action === "store") {
      const [address, value] = pop(2);
      assign(cells(type, address, words), value);
    } else throw new Error(`No JavaScript for ${instruction}`);
  }
  if (stack.length > 0) others.return();

  const declarations = locals.flatMap(([id]) => variable(id)).map((lane) => `let ${lane} = 0;`);
  const head = `function ${name}(${parameters.flatMap(([id]) => variable(id)).join(", ")}) {`;
  return [head, ...declarations, ...code.filter(Boolean), "}"].join("\n");
}

/** A module whose `plainKernels(buffer)` gives the binary's exports, with `buffer` as their memory. */
export function toJavaScript(binary) {
  const module = binaryen.readBinary(binary);
  module.setFeatures(binaryen.Features.All);
  const [header, ...bodies] = module.emitStackIR().split("\n (func ");
  if (/\((data|global|start) /.test(header)) throw new Error("The kernels must keep no state of their own");
  const functions = bodies.map(parseFunction);
  const exported = [...header.matchAll(/\(export "(\w+)" \(func (\S+?)\)/g)].map(([, key, id]) => `${key}: f${id}`);
  return `${HELPERS}
export function plainKernels(buffer) {
const bytes = new Uint8Array(buffer), integers = new Int32Array(buffer), doubles = new Float64Array(buffer);
${functions.map((each) => translate(each, functions)).join("\n")}
return { ${exported.join(", ")} };
}
`;
}
