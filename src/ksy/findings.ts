import type { Member } from './spec.js';

/** What translating one type finds out about the members of others. When there is news, all is translated again. */
export class Findings {
  /** The parameters and value instances that may be nothing. */
  readonly absent = new Set<Member>();
  /** The instances that are asked for while a `seq` is being read. */
  readonly early = new Set<Member>();
  /** Those of them that it asks for from outside their struct. */
  readonly fromOutside = new Set<Member>();
  hasNews = false;

  note(fact: 'absent' | 'early' | 'fromOutside', member: Member): void {
    this.hasNews ||= !this[fact].has(member);
    this[fact].add(member);
  }
}
