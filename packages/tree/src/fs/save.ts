import { randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import { dirname } from 'node:path';
import type { Location } from '@adaptree/location';
import { runAll } from '../structure/change.js';
import { releaseBorrowers, rescueMovedAway } from './detach.js';
import { permissionsOf, safePath, statOf, writeNewFile } from './disk.js';
import { attempt } from './errors.js';
import { File, permissions, unsaved } from './file.js';
import { listings } from './listing.js';
import { childPath } from './names.js';
import { Origin, origins } from './origin.js';
import { planSave, type Placement, type Plan } from './plan.js';

function temporaryIn(directory: string): string {
  return childPath(directory, `.adaptree-${randomBytes(8).toString('hex')}`);
}

function rename(from: string, to: string): void {
  fs.renameSync(safePath(from), safePath(to));
}

function remove(path: string): void {
  fs.rmSync(safePath(path), { recursive: true, force: true });
}

/**
 * One save. First comes all that can be taken back: what moves or goes is set aside, directories are made, and new
 * content is written beside its place. Only then are files renamed into place, and what was set aside deleted.
 */
class Save {
  private readonly undo: (() => void)[] = [];
  private readonly finish: (() => void)[] = [];
  private readonly setAside = new Map<object, string>();

  constructor(private readonly plan: Plan) {}

  prepare(): void {
    try {
      this.clearPlaces();
      for (const placement of this.plan.placements) {
        attempt('write', placement.node, placement.path, () => this.place(placement));
      }
    } catch (error) {
      // If taking a step back fails too, that error is the one that tells where things are.
      runAll(this.undo.reverse());
      throw error;
    }
  }

  complete(): void {
    runAll(this.finish);
  }

  private move(node: object, from: string, to: string): void {
    rename(from, to);
    this.undo.push(() => attempt(`move ${to} back to`, node, from, () => rename(to, from)));
  }

  private clearPlaces(): void {
    const moves = this.plan.placements.filter(({ action }) => action === 'move');
    const leaving = [
      ...moves.map(({ node, anchor }) => ({ node, path: origins.get(node)!.path, anchor, kind: undefined })),
      ...this.plan.removals,
    ];
    // The deepest first, while their paths still hold.
    for (const { node, path, anchor, kind } of leaving.sort((a, b) => b.path.length - a.path.length)) {
      attempt(kind ? 'delete' : 'move', node, path, () => {
        const stats = statOf(path);
        if (kind && !stats) return;
        if (kind && kind !== 'directory' && stats!.isDirectory()) throw new Error('it has become a directory.');
        const aside = temporaryIn(anchor);
        this.move(node, path, aside);
        if (kind) this.finish.push(() => attempt('delete', node, aside, () => remove(aside)));
        else this.setAside.set(node, aside);
      });
    }
  }

  private place({ node, path, action, replacesFile }: Placement): void {
    const bytes = unsaved.get(node);
    if (action === 'stay' && !bytes) return;
    const existing = statOf(path);
    if (existing && (!replacesFile || existing.isDirectory())) {
      throw new Error(
        'something is there that the tree does not list. Open the directory again, or choose another name.',
      );
    }
    const aside = this.setAside.get(node);
    const mode = permissions.get(node) ?? permissionsOf(aside ? statOf(aside) : existing);
    if (!(node instanceof File)) {
      if (aside) return this.move(node, aside, path);
      fs.mkdirSync(safePath(path), { mode: mode === undefined ? undefined : mode | 0o700 });
      this.undo.push(() => attempt('delete', node, path, () => fs.rmdirSync(safePath(path))));
      return;
    }
    if (aside && !existing) this.move(node, aside, path);
    else if (aside) this.finish.push(() => attempt(`move ${aside} to`, node, path, () => rename(aside, path)));
    if (!bytes) return;

    const temporary = temporaryIn(dirname(path));
    this.undo.push(() => attempt('delete', node, temporary, () => remove(temporary)));
    if (node.kind === 'symlink') fs.symlinkSync(Buffer.from(bytes), safePath(temporary));
    else writeNewFile(temporary, bytes, mode);
    this.finish.push(() => {
      try {
        attempt('write', node, path, () => rename(temporary, path));
        unsaved.set(node, undefined);
      } finally {
        if (unsaved.get(node)) remove(temporary);
      }
    });
  }
}

export function save(root: Location): void {
  const { owner } = origins.get(root)!;
  const plan = planSave(root);
  const { placements, vacated } = plan;
  const lost = rescueMovedAway(vacated, new Set(placements.map(({ node }) => node)), owner!);
  const touched = placements.filter(({ node, action }) => action !== 'stay' || unsaved.get(node));
  releaseBorrowers([
    ...plan.removals.map(({ path }) => path),
    ...touched.flatMap(({ node, path }) => [path, origins.get(node)?.path ?? path]),
  ]);

  const run = new Save(plan);
  run.prepare();
  for (const origin of lost) origin.isGone = true;
  for (const { node, path } of placements) {
    if (node !== root) origins.set(node, new Origin(node, path, owner));
    permissions.set(node, undefined);
    listings.get(node)?.markSaved();
  }
  run.complete();
}
