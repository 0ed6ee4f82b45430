"""The mathematics: rules, line searches, the loop and its record. Private to cgtui."""
