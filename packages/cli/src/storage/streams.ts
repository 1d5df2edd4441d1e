import { type FileNode, FileStorage } from '@cv/persistence';

/** The top node of each stream of a storage file. */
export function streamsOf(path: string): FileNode[] {
  const storage = new FileStorage(path);
  const roots: FileNode[] = [];
  while (!storage.root(roots.length).empty()) roots.push(storage.root(roots.length));
  return roots;
}
