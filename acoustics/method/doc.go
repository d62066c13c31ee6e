// Package method measures the underwater noise that passing ships radiate.
//
// A [Method] is a set of settings that describes one measurement procedure, such as ISO 17208-1.
// The same code runs every method, in two steps:
//
//  1. [Method.Passes] uses only the ships' tracks. It finds each [Pass] of a ship at a [Site],
//     lays out the time windows to be measured, and screens the track.
//  2. [Method.Measure] reads the sound of one pass from [Recordings]. For each hydrophone, window
//     and band, it corrects the sound pressure level (SPL) for background noise and adds the
//     propagation loss. It then averages over the windows and the hydrophones.
//
// No pass is dropped silently. A pass that cannot be used carries its [Reason]s, and a pass
// that departs from the procedure carries its [Deviation]s.
//
// CPA is the closest point of approach of a ship to a hydrophone, and RNL is radiated noise level.
// "JASCO/VFPA 2023" is the document that [Echo] follows. "SATURN" is that project's review of
// measurement procedures (Yubero de Diego, internal deliverable 2.2.1, 2022).
package method
