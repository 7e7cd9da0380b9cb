import assert from 'node:assert/strict';
import { bootstrap, Components, provideUtility } from 'adaptree/component';
import { defineInterface } from 'adaptree/interface';
import { List } from 'adaptree/schema';
import { Node, serialize } from 'adaptree/tree';
import * as foreign from './plugin/index.ts';

const refusals = {
  'a plugin': () => bootstrap({ plugins: [foreign.plugin] }),
  'an interface': () => provideUtility({}, { provided: foreign.iface }),
  'a field as a member': () => defineInterface('host.IThing', { members: { title: foreign.field } }),
  'a field in a list': () => new List({ valueType: foreign.field }),
  'a node as a child': () => new Node().set('child', foreign.node),
  'a node to save': () => serialize(foreign.node),
  'a registry as a base': () => new Components('host', [foreign.registry]),
  'a registry to bootstrap': () => bootstrap({ plugins: [], registry: foreign.registry }),
};

function messageOf(attempt: () => unknown): string {
  try {
    attempt();
    return 'It was not refused.';
  } catch (error) {
    return (error as Error).message;
  }
}

const messages = Object.entries(refusals).map(([what, attempt]) => `${what}: ${messageOf(attempt)}`);
const withoutCause = messages.filter((message) => !/cop(y|ies) of adaptree/.test(message));
assert.deepEqual(withoutCause, []);
console.log('adaptree works');
