"""Forms that take a password or a code."""

import re
from typing import Any

from django import forms
from django.contrib.auth import authenticate
from django.http import HttpRequest
from django.utils.crypto import salted_hmac

from ...models import User
from ..recovery import takes_passwords
from ..services import check_code

USERNAME_INPUT = {"autocomplete": "username", "autocapitalize": "none", "spellcheck": "false"}


class PasswordField(forms.CharField):
    def __init__(self, *, new: bool, **kwargs: Any) -> None:
        widget = forms.PasswordInput({"autocomplete": "new-password" if new else "current-password"})
        super().__init__(strip=False, max_length=1000, widget=widget, **kwargs)


class CodeField(forms.CharField):
    def __init__(self, **kwargs: Any) -> None:
        widget = forms.TextInput({"autocomplete": "one-time-code", "autocapitalize": "none"})
        super().__init__(max_length=40, widget=widget, **kwargs)

    def to_python(self, value: Any) -> str | None:
        return re.sub(r"[\s-]", "", super().to_python(value) or "").lower()


class LoginForm(forms.Form):
    username = forms.CharField(max_length=150, widget=forms.TextInput(USERNAME_INPUT | {"autofocus": True}))
    password = PasswordField(new=False)
    user: User

    def __init__(self, request: HttpRequest, **kwargs: Any) -> None:
        self.request = request
        super().__init__(**kwargs)

    def clean_username(self) -> str:
        """In its stored case, so that every spelling of a name counts toward the same lock-out."""
        typed: str = self.cleaned_data["username"]
        known = User.objects.filter(username__iexact=typed).first()
        # An unknown name is stored with the failure, and is often a password in the wrong box.
        return known.username if known else f"unknown {salted_hmac('username', typed.lower()).hexdigest()}"

    def clean(self) -> None:
        if self.errors:
            return
        user = authenticate(self.request, **self.cleaned_data) if takes_passwords(self.request) else None
        if not (user and takes_passwords(self.request, user)):
            raise forms.ValidationError("That username and password do not match an active user.")
        self.user = user


class CodeForm(forms.Form):
    code = CodeField(help_text="The six digits in your app, or one of your recovery codes.")

    def __init__(self, user: User, **kwargs: Any) -> None:
        self.user = user
        super().__init__(**kwargs)
        self.fields["code"].widget.attrs["autofocus"] = True

    def clean_code(self) -> None:
        if problem := check_code(user=self.user, code=self.cleaned_data["code"]):
            raise forms.ValidationError(problem)


class EnrollForm(forms.Form):
    code = CodeField(label="The six digits that the app shows")


class ForgotForm(forms.Form):
    email = forms.EmailField(label="Email address", widget=forms.EmailInput({"autocomplete": "email"}))


class NewPasswordForm(forms.Form):
    password = PasswordField(
        new=True, label="New password", help_text="At least 12 characters. A few unrelated words do well."
    )
    password_again = PasswordField(new=True, label="The same again")

    def clean_password_again(self) -> None:
        again = self.cleaned_data["password_again"]
        if self.cleaned_data.get("password", again) != again:
            raise forms.ValidationError("The two passwords differ.")


class ProofForm(forms.Form):
    """Asks a logged-in user for their password. Wrong ones count toward the lock-out."""

    current_password = PasswordField(new=False, label="Your current password")

    def __init__(self, request: HttpRequest, **kwargs: Any) -> None:
        self.request = request
        super().__init__(**kwargs)

    def clean_current_password(self) -> None:
        username, password = self.request.user.get_username(), self.cleaned_data["current_password"]
        if not authenticate(self.request, username=username, password=password):
            raise forms.ValidationError("That is not your password.")


class ChangePasswordForm(NewPasswordForm, ProofForm):
    field_order = ["current_password"]
