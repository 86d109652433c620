// The server's JSON, as docs/openapi.json describes it. A missing value is left out.

/**
 * @typedef {object} NightEvent
 * @property {string} type
 * @property {number} onsetS
 * @property {number} durationS
 * @property {string} [item]
 * @property {string} [reason]
 */

/**
 * @typedef {object} Status
 * @property {"status"} message
 * @property {number} timeS
 * @property {string} [stage]
 * @property {number} confidence
 * @property {string} [closedBecause]
 * @property {string} quality
 * @property {boolean} paused
 * @property {number} stimuli
 */

/**
 * @typedef {object} Panel
 * @property {"panel"} message
 * @property {number} volumeDb
 * @property {string} [lights]
 * @property {string[]} followed
 * @property {Record<string, string>} spares
 * @property {string[]} channels
 * @property {string[]} alarms
 */

/** @typedef {{message: "trace", startS: number, rateHz: number, uv: number[]}} Trace */
/** @typedef {{message: "events", firstSequence: number, events: NightEvent[]}} Events */
/** @typedef {{session: string, linked: boolean, message?: Status | Panel | Trace | Events | {message: "ended"}}} Update */

/** @typedef {{onsetS: number, durationS: number, stage?: string, gateOpen: boolean}} StageSpan */
/** @typedef {{epochS: number, lowestHz: number, stepHz: number, db: number[][]}} Spectrogram */
/** @typedef {{onsetS: number, group: number, phaseDeg?: number}} Cue */
/** @typedef {{startS: number, stepS: number, meanUv: number[], errorUv: number[]}} Average */
/** @typedef {{firstBin: number, binWidth: number, counts: number[]}} Spread */

/**
 * @typedef {object} Phase
 * @property {number} measured
 * @property {number} meanDeg
 * @property {number} vectorLength
 * @property {number} sdDeg
 * @property {number} [biasDeg]
 * @property {number} [within45]
 */

/** @typedef {{condition?: string, targetDeg?: number, cues: number, phase?: Phase, average?: Average}} CueGroup */

/**
 * @typedef {object} NightOutcome
 * @property {number} durationS
 * @property {number} gateOpenS
 * @property {StageSpan[]} stages
 * @property {Spectrogram} spectrogram
 * @property {Cue[]} cues
 * @property {CueGroup[]} groups
 * @property {Phase} [accuracy]
 * @property {{leadMs: Spread}} [timing]
 * @property {Record<string, number>} withheld
 */

export {};
