import { type FileNode, FileStorage } from '@cv/persistence';

/** The top node of each stream of a storage file. */
export function streamsOf(path: string, encoding?: string): FileNode[] {
  const storage = new FileStorage(path, FileStorage.READ, { encoding });
  const roots: FileNode[] = [];
  while (!storage.root(roots.length).empty()) roots.push(storage.root(roots.length));
  return roots;
}
