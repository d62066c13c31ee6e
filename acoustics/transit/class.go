package transit

import "cmp"

// Class is a vessel class of the JOMOPANS-ECHO model (MacGillivray and de Jong,
// J. Mar. Sci. Eng. 9, 369, 2021).
type Class string

// The vessel classes.
const (
	Bulker         Class = "bulker"
	Container      Class = "container"
	Cruise         Class = "cruise"
	Dredger        Class = "dredger"
	Fishing        Class = "fishing"
	Government     Class = "government"
	Naval          Class = "naval"
	Other          Class = "other"
	Passenger      Class = "passenger"
	Recreational   Class = "recreational"
	Tanker         Class = "tanker"
	Tug            Class = "tug"
	VehicleCarrier Class = "vehicle-carrier"
)

// Classes returns every class, in alphabetical order.
func Classes() []Class {
	return []Class{
		Bulker, Container, Cruise, Dredger, Fishing, Government, Naval,
		Other, Passenger, Recreational, Tanker, Tug, VehicleCarrier,
	}
}

// ClassAt returns v.Class if it is set, and otherwise the class that the AIS ship type implies.
// AIS does not distinguish bulkers from container ships, so the model divides them at 16 kn.
func (v Vessel) ClassAt(speedKn float64) Class {
	if v.Class != "" {
		return v.Class
	}
	switch v.Type {
	case 30:
		return Fishing
	case 31, 32, 52: // towing, towing a large tow, tug
		return Tug
	case 33:
		return Dredger
	case 35:
		return Naval
	case 36, 37: // sailing vessel, pleasure craft
		return Recreational
	case 51, 53, 55: // search and rescue, port tender, law enforcement
		return Government
	case 71, 72, 73, 74: // cargo ships that carry dangerous goods
		return Container
	}

	// For the remaining types, the first digit gives the kind of ship.
	const (
		passengerDigit = 6
		cargoDigit     = 7
		tankerDigit    = 8

		maxPassengerLengthM = 100
		maxBulkerSpeedKn    = 16
	)
	switch v.Type / 10 {
	case passengerDigit:
		if v.LengthM > maxPassengerLengthM {
			return Cruise
		}
		return Passenger
	case cargoDigit:
		if speedKn > maxBulkerSpeedKn {
			return Container
		}
		return Bulker
	case tankerDigit:
		return Tanker
	}
	return Other
}

// Typical estimates the draught of a ship of class c, and also its length if lengthM is zero.
// The proportions are passby's own rules of thumb and come from no standard.
func (c Class) Typical(lengthM float64) Vessel {
	usualLengthM, lengthToDraught := c.proportions()
	lengthM = cmp.Or(lengthM, usualLengthM)
	return Vessel{LengthM: lengthM, DraughtM: lengthM / lengthToDraught}
}

// proportions returns the usual length of a ship of class c, and the ratio of its length to its draught.
func (c Class) proportions() (lengthM, lengthToDraught float64) {
	switch c {
	case Bulker, Tanker:
		return 190, 20
	case Container, VehicleCarrier:
		return 220, 23
	case Cruise:
		return 230, 32
	case Passenger, Naval, Dredger:
		return 70, 20
	case Tug, Fishing:
		return 28, 7
	case Recreational:
		return 14, 9
	}
	return 50, 16
}
