from django.urls import path

from .views import expired, login, profile, settings, users

app_name = "accounts"
urlpatterns = [
    path("login/", login.login, name="login"),
    path("login/code/", login.code, name="code"),
    path("login/forgot/", login.forgot, name="forgot"),
    path("login/password/<int:pk>/<slug:token>/", login.choose_password, name="choose_password"),
    path("logout/", login.logout, name="logout"),
    path("setup/<slug:token>/", settings.setup, name="setup"),
    path("unsent/", expired.waiting, name="unsent"),
    path("unsent/<int:pk>/discard/", expired.discard, name="discard"),
    path("session/token/", expired.fresh_token, name="fresh_token"),
    path("profile/", profile.profile, name="profile"),
    path("profile/password/", profile.password, name="password"),
    path("profile/authenticator/", profile.authenticator, name="authenticator"),
    path("profile/authenticator/remove/", profile.remove_authenticator, name="remove_authenticator"),
    path("profile/recovery-codes/", profile.recovery_codes, name="recovery_codes"),
    path("settings/", settings.overview, name="settings"),
    path("settings/company/", settings.company, name="company"),
    path("settings/statements/", settings.statements, name="statements"),
    path("settings/statements/<int:pk>/remove/", settings.remove_statement, name="remove_statement"),
    path("settings/users/", users.users, name="users"),
    path("settings/users/new/", users.new_user, name="new_user"),
    path("settings/users/<int:pk>/", users.user, name="user"),
    path("settings/users/<int:pk>/edit/", users.edit_user, name="edit_user"),
    path("settings/users/<int:pk>/deactivate/", users.activation, {"active": False}, name="deactivate"),
    path("settings/users/<int:pk>/reactivate/", users.activation, {"active": True}, name="reactivate"),
    path("settings/users/<int:pk>/unlock/", users.unlock, name="unlock"),
    path("settings/users/<int:pk>/authenticator/", users.reset_authenticator, name="reset_authenticator"),
    path("settings/users/<int:pk>/password/", users.set_password, name="set_password"),
    path("settings/users/<int:pk>/link/", users.password_link, name="password_link"),
]
