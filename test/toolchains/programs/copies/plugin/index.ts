// This folder gets a copy of adaptree of its own.
import { Components, definePlugin } from 'adaptree/component';
import { defineInterface } from 'adaptree/interface';
import { TextLine } from 'adaptree/schema';
import { Node } from 'adaptree/tree';

export const plugin = definePlugin('foreign', () => {});
export const iface = defineInterface('foreign.IThing');
export const field = new TextLine();
export const node = new Node('foreign');
export const registry = new Components('foreign');
