import { MAX_CHAT_LENGTH } from '../network/messages.ts';
import { byId, create } from './elements.ts';

const MAX_LINES = 5;

export class Chat {
  /** A line that `onSend` refuses stays in the box, to be sent again. */
  constructor(onSend: (text: string) => boolean) {
    const input = byId<HTMLInputElement>('chat-text');
    input.maxLength = MAX_CHAT_LENGTH;
    byId('chat-form').addEventListener('submit', (event) => {
      event.preventDefault();
      const text = input.value.trim();
      if (text && !onSend(text)) return;
      input.value = '';
      input.blur();
    });
    addEventListener('keydown', (event) => {
      if (event.key !== 'Enter' || event.target !== document.body) return;
      event.preventDefault();
      input.focus();
    });
  }

  add(name: string, color: string, text: string): void {
    const speaker = create('bdi', 'name', name);
    speaker.style.color = color;
    const log = byId('chat-log');
    log.append(create('p', '', speaker, ' ', create('bdi', '', text)));
    if (log.childElementCount > MAX_LINES) log.firstElementChild?.remove();
  }
}
