import { checkOptionNames } from '@rallynet/bitstream/internal';
import { demand } from '../errors.ts';
import type { Fields } from '../fields/field.ts';
import { fromCell } from '../fields/lane.ts';
import { layOut } from '../fields/structs.ts';
import type { World } from '../manager/world.ts';
import type { Kind } from '../model/catalog.ts';
import type { Entity } from '../model/entity.ts';
import { entityOf, Replica } from '../model/replica.ts';
import type { Session } from '../session/session.ts';
import { LANES } from '../snapshot/state.ts';
import { Cells } from './cells.ts';

/** The options of `interestGrid`. */
export interface InterestGridOptions {
  /** An entity appears to a client once it is this near. */
  radius: number;
  /** How much further it must go to disappear again. The default is a fifth of `radius`. */
  margin?: number;
  /** The two number fields that place an entity: ['x', 'y'] by default, or paths such as 'position.z'. */
  axes?: readonly [string, string];
  /** Asked each tick about the entities in range. Returning false hides one from that viewer. */
  filter?(entity: Replica, viewer: string): boolean;
}

/** An `interest` rule that shows each client the entities near it. Types that share a grid share their viewers. */
export interface InterestGrid {
  /** The distance at which entities appear. */
  readonly radius: number;
  /** @internal */
  index(world: World): GridIndex;
}

/** One world's entities in one grid. */
export interface GridIndex {
  /** Shows and hides entities for one client. */
  review(session: Session): void;
  /** Between reviews: shows a new entity to one client, if it is in range. */
  offer(session: Session, entity: Entity): void;
}

type Look = (session: Session, x: number, y: number, radius?: number) => number;

/** The lane at the end of `path`, or -1 if no number is there. */
function laneAt(fields: Fields | undefined, [name, ...rest]: string[]): number {
  const member = layOut(fields ?? {}, false).find((each) => each.name === name);
  if (!member) return -1;
  const inner =
    rest.length > 0 ? laneAt(member.field.fields, rest) : ['float', 'int'].indexOf(member.field.kind) < 0 ? -1 : 0;
  return inner < 0 ? inner : member.lane + inner;
}

function coordinate({ schema, state }: Entity, lane: number): number {
  return fromCell(schema.lanes[lane], state.data[LANES + lane]);
}

class Grid implements GridIndex {
  readonly #world: World;
  readonly #rule: InterestGrid;
  readonly #margin: number;
  readonly #filter: InterestGridOptions['filter'];
  readonly #paths: string[][];
  readonly #axes = new Map<Kind, number[]>();
  readonly #cells: Cells;
  #seenChanges = -1;
  /** Each review takes two new marks, so that none has to be cleared. */
  #shown = 0;

  constructor(world: World, rule: InterestGrid, margin: number, options: InterestGridOptions) {
    this.#world = world;
    this.#rule = rule;
    this.#margin = margin;
    this.#filter = options.filter ?? undefined;
    this.#cells = new Cells((rule.radius + margin) / 2);
    this.#paths = (options.axes ?? ['x', 'y']).map((path) => path.split('.'));
    for (const kind of world.catalog.kinds) {
      if (kind.fullRules.interest !== rule) continue;
      const lanes = this.#paths.map((path) => {
        const lane = laneAt(kind.Type?.fields, path);
        demand(lane >= 0, `${kind.name} has no number field "${path.join('.')}". Set the grid's axes.`);
        return lane;
      });
      this.#axes.set(kind, lanes);
    }
  }

  review(session: Session): void {
    const { audience, address } = session;
    this.#update();
    this.#shown = (this.#shown + 2) & 0x3ffffffe;
    const { entities, marks } = this.#cells;
    const shown = this.#shown;
    let doubtful = this.#markShown(session);
    for (const entity of this.#world.ownedBy(address)) {
      if (entities[entity.point] !== entity) continue;
      if (marks[entity.point] === shown) doubtful--;
      marks[entity.point] = shown + 1;
    }
    doubtful -= this.#sumOverViews(session, this.#look);
    if (doubtful === 0) return;
    for (const entity of audience.tracks.keys()) {
      if (entities[entity.point] === entity && marks[entity.point] === shown) audience.place(entity, false);
    }
  }

  offer(session: Session, entity: Entity): void {
    const [x, y] = (this.#axes.get(entity.kind) as number[]).map((lane) => coordinate(entity, lane));
    const views = this.#sumOverViews(
      session,
      (_, viewX, viewY, radius = this.#rule.radius) => +((x - viewX) ** 2 + (y - viewY) ** 2 <= radius ** 2),
    );
    if (views > 0 && (!this.#filter || this.#passes(entity, session.address)) && entity.world)
      session.audience.query(entity);
  }

  /** Adds up `look` for each place that the client sees from. */
  #sumOverViews(session: Session, look: Look): number {
    const { viewpoint } = session.connection;
    if (viewpoint && !(viewpoint instanceof Replica)) return look(session, viewpoint.x, viewpoint.y, viewpoint.radius);
    let sum = 0;
    for (const eye of viewpoint ? [entityOf(viewpoint)] : this.#world.ownedBy(session.address)) {
      const axes = this.#axes.get(eye.kind);
      if (axes) sum += look(session, coordinate(eye, axes[0]), coordinate(eye, axes[1]));
      else if (viewpoint) sum += look(session, ...this.#placeOf(eye.replica));
    }
    return sum;
  }

  /** Where an entity that is not in the grid looks from: the fields that `axes` names, or else its x and y. */
  #placeOf(replica: Replica): [number, number] {
    const read = (path: string[]): unknown => path.reduce<unknown>((value, name) => Object(value)[name], replica);
    return [read(this.#paths[0]) ?? read(['x']), read(this.#paths[1]) ?? read(['y'])] as [number, number];
  }

  /** Marks the entities of this grid that the client has, and returns their count. */
  #markShown({ audience, connection }: Session): number {
    const { entities, marks } = this.#cells;
    const shown = this.#shown;
    const { $standby: standby } = connection;
    let count = 0;
    for (const entity of audience.tracks.keys()) {
      const { point } = entity;
      if (entities[point] !== entity || (standby === true && !audience.shows(entity))) continue;
      marks[point] = shown;
      count++;
    }
    return count;
  }

  /** Keeps or shows the entities around (x, y). Returns how many it kept. */
  readonly #look: Look = ({ audience, address }, x, y, radius = this.#rule.radius) => {
    const shown = this.#shown;
    const { entities, marks, found } = this.#cells;
    const count = this.#cells.search(x, y, radius, radius + this.#margin, shown);
    let kept = 0;
    for (let index = 0; index < count; index++) {
      const point = found[index];
      const mark = marks[point];
      if (mark === shown + 1 || (this.#filter !== undefined && this.#isRefused(point, address))) continue;
      marks[point] = shown + 1;
      if (mark === shown) kept++;
      else if (entities[point].world) audience.query(entities[point]);
    }
    return kept;
  };

  /** Remembers a refusal for the rest of this review, in which each of the viewer's entities may find the point again. */
  #isRefused(point: number, viewer: string): boolean {
    const { entities, refusals } = this.#cells;
    const stamp = this.#shown + 1;
    if (refusals[point] !== stamp && !this.#passes(entities[point], viewer)) refusals[point] = stamp;
    return refusals[point] === stamp;
  }

  #passes(entity: Entity, viewer: string): boolean {
    try {
      return !!this.#filter?.(entity.replica, viewer);
    } catch (error) {
      this.#world.fail(error);
      return false;
    }
  }

  #update(): void {
    if (this.#seenChanges === this.#world.changes) return;
    this.#seenChanges = this.#world.changes;
    this.#cells.clear([...this.#axes.keys()].reduce((count, kind) => count + kind.entities.size, 0));
    for (const [kind, [x, y]] of this.#axes) {
      for (const entity of kind.entities) this.#cells.add(entity, coordinate(entity, x), coordinate(entity, y));
    }
    this.#cells.sort();
  }
}

/**
 * Makes an `interest` rule under which a server sends each client only the entities near it. A client sees around
 * each entity that it owns in the grid, or from its connection's `viewpoint`.
 */
export function interestGrid(options: InterestGridOptions): InterestGrid {
  checkOptionNames(options, ['radius', 'margin', 'axes', 'filter']);
  const { radius, margin = radius / 5, axes, filter } = options;
  demand(
    radius > 0 && margin >= 0 && Number.isFinite(radius + margin),
    'A grid needs a radius above 0, and no negative margin.',
  );
  demand(
    !axes || (Array.isArray(axes) && axes.length === 2 && axes.every((axis) => typeof axis === 'string')),
    "A grid's axes are the names of two fields.",
  );
  demand(!filter || typeof filter === 'function', "A grid's filter must be a function.");
  const rule: InterestGrid = { radius, index: (world) => new Grid(world, rule, margin, options) };
  return rule;
}
