from functools import cached_property
from itertools import starmap
from typing import Any

from crispy_forms.helper import FormHelper
from django import forms
from django.conf import settings
from django.contrib.auth.forms import UsernameField

from ...fields import NoteField
from ...forms import laid_out, side_by_side
from ...models import Role, User
from .credentials import USERNAME_INPUT, NewPasswordForm

ROLES = {
    Role.ADJUSTER: "Adjuster: works on their own claims",
    Role.SUPERVISOR: "Supervisor: works on any claim, and reviews and finalizes",
    Role.ADMINISTRATOR: "Administrator: keeps users, settings, prices and policies; does no claim work",
}
PAIRS = [("first_name", "last_name"), ("username", "email"), ("password", "password_again")]


class PersonForm(forms.Form):
    first_name = forms.CharField(max_length=150)
    last_name = forms.CharField(max_length=150)
    username = UsernameField(
        max_length=150,
        validators=[User.username_validator],
        widget=forms.TextInput(USERNAME_INPUT | {"autocomplete": "off"}),
    )
    email = forms.EmailField(
        label="Email address",
        max_length=254,
        required=False,
        help_text="For password links and single sign-on.",
    )

    @cached_property
    def helper(self) -> FormHelper:
        """Related fields stand side by side."""
        names, passwords = PAIRS[:2], [pair for pair in PAIRS[2:] if pair[0] in self.fields]
        others = [name for name in self.fields if not any(name in pair for pair in PAIRS)]
        return laid_out(*starmap(side_by_side, names), *others, *starmap(side_by_side, passwords))

    def values(self) -> dict[str, Any]:
        names = ("first_name", "last_name", "username", "email", "role", "code")
        return {name: self.cleaned_data[name] for name in names if name in self.fields}


class FirstAdministratorForm(NewPasswordForm, PersonForm):
    pass


class UserForm(PersonForm):
    role = forms.ChoiceField(choices=list(ROLES.items()), widget=forms.RadioSelect, initial=Role.ADJUSTER)
    code = forms.CharField(
        label="Code number",
        max_length=20,
        required=False,
        help_text="Printed beside an adjuster’s signature.",
    )


class NewUserForm(NewPasswordForm, UserForm):
    start = forms.ChoiceField(
        label="First log-in",
        choices=[
            ("invite", "They choose a password, through a link"),
            ("password", "I set a password, below"),
        ],
        widget=forms.RadioSelect,
        initial="invite",
    )

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        for name in ("password", "password_again"):
            self.fields[name].required = self.data.get("start") == "password"
        if not settings.PASSWORD_LOGIN:
            for name in ("start", "password", "password_again"):
                del self.fields[name]

    def password_chosen(self) -> str | None:
        """A password that was typed is meant, whichever way is checked."""
        return self.cleaned_data.get("password") or None


class ActivationForm(forms.Form):
    reason = NoteField(max_length=500, rows=2, required=False, help_text="Kept in this user’s history.")
