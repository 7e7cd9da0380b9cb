// For adaptree's own packages. The root package does not export this, and it may change in any release.
export { realLocation } from '@adaptree/interface/internal';
export { copyForPlacement, copyLocations, type Placement } from './copying.js';
export { escapeName, unescapeName } from './names.js';
export { segmentsOf } from './traverse.js';
