import { adapter, provideAdapter } from 'adaptree/component';
import { defineInterface, implementer } from 'adaptree/interface';
import { same } from './same.ts';

const INote = defineInterface<{ text: string }>('notes.INote');
const ILength = defineInterface<{ letters: number }>('notes.ILength');

@implementer(INote)
class Note {
  text = 'four';
}

@implementer(ILength)
@adapter(INote)
class Length {
  letters: number;
  constructor(note: { text: string }) {
    this.letters = note.text.length;
  }
}

provideAdapter(Length);
same(ILength(new Note()).letters, 4);
console.log('adaptree works');
