/** Classes. An object gets its class's methods as fields of its own, so only getters and setters need a look-up. */
import type * as Ast from 'acorn';
import { Call, invoke, NativeFunction, refuseAccessors } from './calls';
import { closureOf, evaluate } from './expressions';
import { ERROR } from './globals';
import { Here } from './here';
import { bind, keyOf } from './patterns';
import { store } from './properties';
import { inOrder } from './statements';
import { Container, isPrimitive, type Cell, type Closure, type Frame } from './values';

type Home = NonNullable<Closure['home']>;
type Initialiser = Ast.PropertyDefinition | Ast.StaticBlock;

/** As a container it holds the static members. */
class Class extends Container {
  /** The methods of its objects, with those that it inherits. */
  readonly prototype: Container;
  readonly parents: Cell;
  /** A function that gives a new object its fields. */
  initialiser?: Cell;
  ownConstructor?: Cell;

  constructor(here: Here) {
    super('class', here.analysis.solver);
    this.accessors = here.cell();
    this.prototype = objectWithAccessors(here, 'prototype');
    this.parents = here.cell();
  }
}

function objectWithAccessors(here: Here, role: unknown): Container {
  return here.once(role, () =>
    Object.assign(new Container('object', here.analysis.solver), { accessors: here.cell() }),
  );
}

function inherit(from: Container, heir: Container, isOverridden: (name: string) => boolean = () => false): void {
  from.eachField((name, cell) => isOverridden(name) || heir.field(name).takes(cell));
  from.accessors?.each(
    (accessor) => ('name' in accessor && isOverridden(accessor.name)) || heir.accessors?.add(accessor),
  );
  heir.rest.takes(from.rest);
  heir.shape.dependsOn(from.shape);
}

export function classOf(here: Here, node: Ast.Class): Cell {
  const made = new Class(here);
  if (node.superClass) made.parents.takes(evaluate(here, node.superClass));
  const cell = here.cell(made).dependsOn(made.parents);
  if (node.id) bind(here, node.id, cell, 'declare');

  for (const isStatic of [false, true]) {
    const members = node.body.body.filter((each) => (each.type === 'StaticBlock' || each.static) === isStatic);
    const home = { parents: made.parents, inherited: objectWithAccessors(here, `super ${isStatic}`) };
    const target = isStatic ? made : made.prototype;
    const names = members.flatMap((each) =>
      each.type === 'MethodDefinition' ? define(here.at(each), each, made, home) : [],
    );
    // A private method overrides nothing.
    inherit(home.inherited, target, (name) => names.includes(name) && name[0] !== '#');
    made.parents.each(
      (parent) => parent instanceof Class && inherit(isStatic ? parent : parent.prototype, home.inherited),
    );

    const initialiser = initialiserOf(
      here,
      node,
      members.filter((each) => each.type !== 'MethodDefinition'),
      home,
    );
    if (isStatic) invoke(initialiser, new Call(here, { listed: [], self: cell }));
    else made.initialiser = initialiser;
  }
  made.parents.each((parent) => {
    if (parent !== ERROR && !(parent instanceof Class))
      here.giveUp('The analysis follows `extends` only for your own classes, and `Error`.');
  });
  return cell;
}

function nameOf(here: Here, { key, computed }: Ast.MethodDefinition | Ast.PropertyDefinition): string {
  const name = keyOf(here, key, computed);
  if (typeof name === 'string') return name;
  here.giveUp('The analysis does not follow a member of a class whose name is computed.');
  return '';
}

/** Returns the member's name. */
function define(here: Here, member: Ast.MethodDefinition, made: Class, home: Home): string {
  const code = closureOf(here, member.value, home);
  const [name, target] = [nameOf(here, member), member.static ? made : made.prototype];
  if (member.kind === 'constructor') made.ownConstructor = code;
  else store(here, target, name, member.kind === 'method' ? code : here.cell());
  if (member.kind === 'get' || member.kind === 'set') target.accessors?.add({ kind: `${member.kind}ter`, name, code });
  return name;
}

function initialiserOf(here: Here, node: Ast.Class, members: readonly Initialiser[], home: Home): Cell {
  const names = members.map((member) => (member.type === 'StaticBlock' ? '' : nameOf(here.at(member), member)));
  const walk = (frame: Frame): void =>
    members.forEach((member, i) => {
      const at = Here.startOf(here.analysis, frame).at(member);
      if (member.type === 'StaticBlock') return void inOrder(at, member.body);
      const value = at.step('assignment', names[i]).takes(member.value ? evaluate(at, member.value) : undefined);
      frame.self.each((self) => self instanceof Container && store(at, self, names[i], value));
    });
  const { start, end, loc } = node;
  const stand = { type: 'FunctionExpression', start, end, loc, params: [] } as unknown as Ast.Function;
  return here.cell({ kind: 'closure', node: stand, frame: here.frame, walk, home });
}

/** `new`. */
export function construct(callee: Cell, call: Call): Cell {
  const { here } = call;
  const builtIn = here.cell().dependsOn(callee);
  const result = here.cell().takes(invoke(builtIn, call));
  callee.each((value) => {
    if (value instanceof Class) {
      const object = objectWithAccessors(here, value);
      inherit(value.prototype, object);
      initialise(here.cell(value).dependsOn(callee), call.under(here, here.cell(object)));
      result.add(object);
    } else if ((value instanceof NativeFunction && value.constructs) || value.kind === 'opaque') builtIn.add(value);
    else here.giveUp('The analysis follows `new` only for classes.');
  });
  return result;
}

/** Runs the constructors of these classes on the call's `this`, as `super(…)` does. */
export function initialise(classes: Cell, outer: Call, done = new Set<Class>()): void {
  const call = outer.under(outer.here.decidedBy('callee', classes));
  const { here, given } = call;
  call.outcome.isFollowed = true;
  classes.each((value) => {
    if (value === ERROR) {
      invoke(here.cell(value), call.under(here, here.cell()));
      given.self?.each((self) => {
        if (!(self instanceof Container)) return;
        inherit(here.analysis.error, self);
        // Whatever prints an error reads its fields.
        refuseAccessors(here, self);
      });
    }
    if (!(value instanceof Class) || done.has(value)) return;
    done.add(value);
    if (value.initialiser) invoke(value.initialiser, new Call(here, { listed: [], self: given.self }));
    if (!value.ownConstructor) return initialise(value.parents, call, done);
    invoke(value.ownConstructor, call).each(
      (returned) =>
        isPrimitive(returned) || here.giveUp('The analysis does not follow a constructor that returns an object.'),
    );
  });
}
