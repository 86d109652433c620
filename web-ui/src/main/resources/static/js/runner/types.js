/**
 * What the server says to show for one step. Each task's module reads the fields that it needs.
 * @typedef {object} Screen
 * @property {string} module the file in tasks/ that plays it
 * @property {string} [instructions] to be read first
 * @property {string} [triggerKey] what a scanner types as its run begins, which the first step waits for
 * @property {number} [readyMs] from the end of the instructions to the step
 * @property {number} [restMs] a rest before it
 * @property {boolean} [restFeedback] whether the rest shows the last block's speed and errors
 * @property {string} [item] what learnedAfter counts by
 * @property {number} [learnedAfter] the step is passed over once the item's last so many answers were right
 * @property {number} [pauseMs] from the start of the step to the stimulus
 * @property {number} [showMs] how long the stimulus stays
 * @property {number} [feedbackMs] how long feedback stays; with none there is no feedback
 * @property {string} [picture] a file's SHA-256, or the recipe of a generated picture
 * @property {string} [sound] a file's SHA-256, played with the stimulus
 * @property {string} [leadSound] one that is played at the start of the pause
 * @property {string} [text]
 * @property {string} [answer] only where the participant is to be shown it
 * @property {number} [x]
 * @property {number} [y]
 * @property {number} [withinPx] how near counts as learned
 * @property {number} [keys] how many response keys there are
 * @property {number} [key] which of them lights up, from 1
 * @property {boolean} [untilRight] whether it stays lit until that key is pressed
 * @property {number} [length] how many keys a sequence has
 * @property {"CHOICE" | "TEXT" | "SCALE" | "NUMBER" | "TIME"} [reply]
 * @property {string[]} [choices]
 * @property {number} [least]
 * @property {number} [most]
 */

/** @typedef {{response?: string, rtMs?: number, place?: number[], right?: boolean}} Outcome */
/** @typedef {(outcome: Outcome) => void} Keep stores the answer at once, so that a reload during feedback cannot repeat the trial */
/** @typedef {(stage: import("./stage.js").Stage, screen: Screen, keep: Keep) => Promise<void>} Play */
/** @typedef {{id: string, screens: Screen[], stored: Record<string, boolean>}} Sitting */
/** @typedef {{stand: "EARLY" | "READY" | "SLEEP" | "DONE" | "OVER", task?: string, number: number, total: number}} Progress */

export {};
