package method

import (
	"slices"
	"time"

	"github.com/passby/passby/acoustics/propagation"
	"github.com/passby/passby/acoustics/transit"
)

// View is the geometry and timing of a pass at one hydrophone.
type View struct {
	// Hydrophone is the site's hydrophone, with the tide included in its depth.
	Hydrophone Hydrophone
	// CPA is the closest approach of the ship's reference point to this hydrophone.
	CPA transit.Approach
	// Windows are the SPL windows, which together make up the data window.
	Windows []Window
	// Before and After are the times in which the background may be measured.
	Before, After []transit.Interval

	// backgroundStated is set if Before and After come from [Site.Background], and so are used whole.
	backgroundStated bool
	search           cpaSearch
}

// DataWindow returns the time during which the sound of the data window arrives at the hydrophone.
func (v *View) DataWindow() transit.Interval {
	first := v.Windows[0]
	last := v.Windows[len(v.Windows)-1]
	return first.Heard.Hull(last.Heard)
}

// Needs returns all the times whose sound the measurement of v may use.
func (v *View) Needs() []transit.Interval {
	// An acoustic CPA may shift the data window by as much as the largest offset of the search.
	aroundCPA := []transit.Interval{v.DataWindow().Widen(v.search.maxOffset), v.search.during()}
	return slices.Concat(v.Before, aroundCPA, v.After)
}

// shiftWindows returns a copy of v whose windows are later by d.
func (v *View) shiftWindows(d time.Duration) View {
	shifted := *v
	shifted.Windows = slices.Clone(v.Windows)
	for i, window := range v.Windows {
		shifted.Windows[i].Heard = window.Heard.Shift(d)
	}
	return shifted
}

// addView adds one hydrophone's view to a pass, along with the reasons and deviations that the view shows.
func (m *Method) addView(p *Pass, approach hydrophoneApproach, t *traffic) {
	cpaPath := propagation.Path{
		RangeM:         approach.cpa.RangeM,
		SourceDepthM:   p.SourceDepthM,
		ReceiverDepthM: approach.hydrophone.DepthM,
		Hydrophone:     approach.hydrophone.ID,
	}
	travelTime := transit.Seconds(cpaPath.SlantRangeM() / p.Water.SoundSpeedMPS)
	v := View{
		Hydrophone: approach.hydrophone,
		CPA:        approach.cpa,
		search:     m.CPA.search(approach.cpa.Time.Add(travelTime), cpaPath.SlantRangeM(), p.SpeedKn),
	}

	// sailed is the data window in the ship's time, without the sound's travel time.
	sailed := transit.Interval{Start: v.CPA.Time, End: v.CPA.Time}
	lengthM := p.Class.Typical(p.Vessel.LengthM).LengthM
	segments := m.Window.segments(v.CPA.RangeM, lengthM, p.SpeedKn)
	for _, segment := range segments {
		during, reached := p.timeOnSegment(segment, v.CPA.Time)
		addIf(&p.Reasons, TrackIncomplete, !reached)
		sailed = sailed.Hull(during)
		for _, part := range divide(during, m.Window.Count/len(segments)) {
			path := m.Window.pathDuring(part, p, approach.point, cpaPath)
			v.Windows = append(v.Windows, Window{Heard: part.Shift(travelTime), Path: path})
		}
	}
	addIf(&p.Deviations, LengthAssumed, m.Window.ShipLengths > 0 && p.Vessel.LengthM == 0)
	m.Screening.screenTrack(p, sailed)
	m.Screening.screenOtherVessels(p, sailed, approach, t.tracks)

	v.Before, v.After = statedBackgroundTimes(&v, t.site.Background)
	v.backgroundStated = v.Before != nil || v.After != nil
	if !v.backgroundStated {
		v.Before, v.After = m.clearBackgroundTimes(&v, approach.point, t.tracks)
	}
	p.Views = append(p.Views, v)
}
