"""The roles of the web app's users. What each may do is said by the use cases in `access`."""

ROLES = SITE, BUYER, CONTROLLER, ADMIN = "site", "buyer", "controller", "admin"
LINK_HOURS = 48  # for which a link to set a password works
