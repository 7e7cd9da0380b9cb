export { clone, copy, copyAll } from './clone.js';
export { CopyError } from './errors.js';
export { copyHook, ICopyHook, ResumeCopy, type CopyHook, type CopyOf, type RegisterCallback } from './hooks/hooks.js';
