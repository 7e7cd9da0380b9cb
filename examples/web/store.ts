import { deserialize, serialize } from 'adaptree/tree';
import { Directory, File } from 'adaptree/tree/fs';
import { Folder, sampleContent } from './content.js';

const FILE_NAME = 'content.json';

/** The content tree, and the file that it is kept in. */
export class Store {
  root: Folder;
  private saved: string;

  constructor(private readonly path: string) {
    const file = new Directory(path, { create: true }).get(FILE_NAME);
    this.saved = file instanceof File ? file.text : serialize(sampleContent());
    this.root = this.load();
  }

  private load(): Folder {
    return deserialize(this.saved, null, { as: Folder });
  }

  /** Makes a change and saves it atomically. If either fails, the tree is again what was last saved. */
  change<T>(action: () => T): T {
    try {
      const result = action();
      const json = serialize(this.root);
      new Directory(this.path).set(FILE_NAME, new File(json)).save();
      this.saved = json;
      return result;
    } catch (error) {
      this.root = this.load();
      throw error;
    }
  }
}
