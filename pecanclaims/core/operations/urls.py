from django.urls import path

from . import mail_page

app_name = "operations"
urlpatterns = [path("settings/email/", mail_page.mail, name="mail")]
