export { createTestPostern } from './library/testing/create.js';
export type { SignedIn, TestGuest, TestMail, TestPerson, TestPostern } from './library/testing/types.js';
