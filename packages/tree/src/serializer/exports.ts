export {
  INodeDeserializer,
  INodeSerializer,
  type NodeDeserializer,
  type NodeSerializer,
} from './adapters.js';
export { DeserializationError, SerializationError } from './errors.js';
export { registerMarker, registerNodeType, registerValueType } from './registry.js';
export type { NodeTypeOptions, ValueTypeOptions } from './registry.js';
export { deserialize, serialize, type DeserializeOptions, type SerializeOptions } from './serialize.js';
