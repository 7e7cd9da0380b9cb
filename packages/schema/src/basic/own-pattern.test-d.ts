import { Text, TextLine, type LengthOptions } from 'adaptree/schema';

// The name `pattern` is free in a subclass, for any kind of member.
export class Public extends TextLine {
  pattern = /a/;
}
export class Private extends Text {
  private readonly pattern = ['a'];
  readonly count = this.pattern.length;
}
export class Getter extends TextLine {
  get pattern(): number {
    return 1;
  }
}
export class Passed extends TextLine {
  constructor(
    protected readonly pattern: string,
    options: LengthOptions<string> & { pattern: RegExp },
  ) {
    super(options);
  }
}
