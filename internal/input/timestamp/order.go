package timestamp

import (
	"errors"
	"strings"
	"time"
)

// Order is the order of day and month in dates that end with the year.
type Order string

// The orders. The zero Order means that the order is not known.
const (
	DayFirst   Order = "day-first"
	MonthFirst Order = "month-first"
)

// ErrOrder is the error for a date such as 04/03/2025 when no [Order] is known.
var ErrOrder = errors.New("day and month cannot be told apart; set date_order to day-first or month-first")

// OrderOf returns the order in which text is a valid date, if there is exactly one such order.
// Otherwise it returns the zero Order.
func OrderOf(text string) Order {
	if _, err := Parse(text, ""); err != nil {
		return ""
	}
	_, dayFirstErr := Parse(text, DayFirst)
	_, monthFirstErr := Parse(text, MonthFirst)
	switch {
	case dayFirstErr == nil && monthFirstErr != nil:
		return DayFirst
	case dayFirstErr != nil && monthFirstErr == nil:
		return MonthFirst
	}
	return ""
}

// dayAndMonth reads the two parts of a date that precede its year. Either may be a month's name.
// The result is ambiguous if the parts could be swapped and no order is given.
func dayAndMonth(firstPart, secondPart string, order Order) (day, month int, ambiguous bool) {
	first, second := atoi(firstPart), atoi(secondPart)
	if month := monthByName(secondPart); month > 0 {
		return first, month, false
	}
	if month := monthByName(firstPart); month > 0 {
		return second, month, false
	}
	readsAsDayFirst := first > 12 || first == second
	if order == DayFirst || (order == "" && readsAsDayFirst) {
		return first, second, false
	}
	swappable := second <= 12 && first != 0 && second != 0
	return second, first, swappable && order != MonthFirst
}

// monthByName returns the number of a month from its English name in upper case, which may be
// cut to three letters or more. It returns 0 for any other text.
func monthByName(name string) int {
	if len(name) < len("JAN") {
		return 0
	}
	for month := time.January; month <= time.December; month++ {
		if strings.HasPrefix(strings.ToUpper(month.String()), name) {
			return int(month)
		}
	}
	return 0
}
