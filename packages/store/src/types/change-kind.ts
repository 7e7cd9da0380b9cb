/** What has become of a node. A renaming is a move, and a purge is a removal. */
export type ChangeKind = 'added' | 'edited' | 'moved' | 'removed' | 'trashed' | 'untrashed';
