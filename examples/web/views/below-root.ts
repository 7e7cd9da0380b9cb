import { folderOf, type Content, type Folder } from '../content.js';

/**
 * Makes a factory for what the root cannot do, such as being renamed. It also gets the content's folder. For the root
 * it gives `undefined`, and so declines: there is then no such view, and no such button.
 */
export function belowRoot<Rest extends unknown[], Result>(
  factory: (content: Content, folder: Folder, ...rest: Rest) => Result,
): (content: Content, ...rest: Rest) => Result | undefined {
  return (content, ...rest) => {
    const folder = folderOf(content);
    return folder ? factory(content, folder, ...rest) : undefined;
  };
}
