// For adaptree's own packages. The root package does not export this, and it may change in any release.
export { addCodec } from './codecs/all.js';
export { expected } from './errors.js';
