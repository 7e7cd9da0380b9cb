export { adapted } from './adapted.js';
export { connect, type Bridge } from './bridge.js';
export type { ContainerShape } from './container.js';
