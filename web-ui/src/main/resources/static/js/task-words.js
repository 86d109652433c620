/** @type {Record<string, string>} */
export const PHASES = { BASELINE: "Baseline", LEARNING: "Learning", ONCE: "Once", BEFORE_SLEEP: "Before sleep", AFTER_SLEEP: "After sleep", FOLLOW_UP: "Follow-up" };

export const KINDS = {
  "": "Imported results",
  NAVIGATION: "Navigation (imported)",
  SOUND_ITEM: "Sound and item",
  ITEM_LOCATION: "Item and location",
  WORD_PAIRS: "Word pairs",
  SERIAL_8: "Serial reaction time, 8 keys",
  SERIAL_4: "Serial reaction time, 4 keys",
  MOTOR_IMAGERY: "Motor imagery",
  EXPLICIT_RECALL: "Explicit recall",
  TARGET_DETECTION: "Target detection",
  VIGILANCE: "Psychomotor vigilance",
  CUE_REPLAY: "Awake cue replay",
  QUESTIONNAIRE: "Questionnaire",
};

/** @param {string} words */
export const capital = (words) => words.replace(/^(?!d-prime)./, (letter) => letter.toUpperCase());

/**
 * @template T
 * @param {T[]} things
 */
export const distinct = (things) => [...new Set(things)];
