export { INodeDeserializer, INodeSerializer, type NodeDeserializer, type NodeSerializer } from './adapters.js';
export { deserialize, type DeserializeOptions } from './deserialize.js';
export { DeserializationError, SerializationError } from './errors.js';
export { registerMarker, registerNodeType, registerValueType } from './registry.js';
export type { NodeTypeOptions, ReplaceOption, ValueTypeOptions } from './registry.js';
export { serialize, type SerializeOptions } from './serialize.js';
