"""From service loads to the date of an inspection. These methods are not from the papers."""
