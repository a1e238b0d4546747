// The worker thread that strength.ts starts.
import { ZxcvbnFactory } from '@zxcvbn-ts/core';
import * as common from '@zxcvbn-ts/language-common';
import * as english from '@zxcvbn-ts/language-en';
import { answerQuestions } from '../../../base/thread.js';

export interface StrengthQuestion {
  password: string;
  personalWords: string[];
}

export interface Strength {
  /** zxcvbn's score, from 0 to 4. */
  score: number;
  /** zxcvbn's name for the weakness that it found. */
  warning: string | null;
}

const zxcvbn = new ZxcvbnFactory({
  graphs: common.adjacencyGraphs,
  dictionary: { ...common.dictionary, ...english.dictionary },
  maxLength: 100,
});

answerQuestions(({ password, personalWords }: StrengthQuestion): Strength => {
  const { score, feedback } = zxcvbn.check(password, personalWords);
  return { score, warning: feedback.warning };
});
