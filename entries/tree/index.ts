export * from '@adaptree/tree';
export * from '@adaptree/serializer';
