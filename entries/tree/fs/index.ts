export * from '@adaptree/fs';
