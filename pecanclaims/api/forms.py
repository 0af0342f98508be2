from django import forms


class TokenForm(forms.Form):
    name = forms.CharField(label="What will use it", max_length=60, help_text="For example: Payment system.")
    can_write = forms.BooleanField(
        label="Let it file notices and record payments, as far as your role may", required=False
    )
