/** An edit that cannot be made, with the reason in the user's words. */
export class Refusal extends Error {}
